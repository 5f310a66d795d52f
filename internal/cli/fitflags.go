package cli

import (
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"krca/algo"
	"krca/internal/record/settings"
)

// fitFlags are the options of a fit. They are checked here, and reach krca_fit as text.
type fitFlags struct {
	set *pflag.FlagSet
	// options and given are filled by check.
	options algo.Options
	given   settings.Given
}

func defineFit(flags *flagGroups, defaultK string) *fitFlags {
	set := flags.group("Fitting")
	set.StringP("clusters", "k", "", settings.K.Help+" (default: "+defaultK+")")
	for _, s := range settings.Tuning {
		if s.Default == "false" {
			set.Bool(s.Flag(), false, s.Help)
		} else {
			set.String(s.Flag(), "", s.Help+" (default "+strings.Trim(s.Default, "'")+")")
		}
	}
	return &fitFlags{set: set}
}

func (f *fitFlags) check() error {
	f.given = settings.Given{}
	for _, s := range append([]settings.Setting{settings.K}, settings.Tuning...) {
		flag := f.set.Lookup(s.Flag())
		if s.Name == settings.K.Name {
			flag = f.set.ShorthandLookup("k")
		}
		if flag.Changed {
			f.given[s.Name] = flag.Value.String()
		}
	}
	var err error
	f.options, err = f.given.Options()
	if wrong, ok := errors.AsType[*settings.ValueError](err); ok {
		if wrong.Setting.Name == settings.K.Name {
			return usagef("-k %s", wrong.Cause())
		}
		return usagef("--%s %s", wrong.Setting.Flag(), wrong.Cause())
	}
	return usage(err)
}

// sweeps says that k will be chosen from a range.
func (f *fitFlags) sweeps() bool { return f.options.K == 0 || f.options.MaxK > f.options.K }
