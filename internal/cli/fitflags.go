package cli

import (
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
	given   map[string]string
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
	f.options, f.given = algo.Options{Seed: 1}, map[string]string{}
	for _, s := range append([]settings.Setting{settings.K}, settings.Tuning...) {
		flag, spelled := f.set.Lookup(s.Flag()), "--"+s.Flag()
		if s.Name == settings.K.Name {
			flag, spelled = f.set.ShorthandLookup("k"), "-k"
		}
		if !flag.Changed {
			continue
		}
		if err := s.Apply(&f.options, flag.Value.String()); err != nil {
			return usagef("%s %w", spelled, err)
		}
		f.given[s.Name] = flag.Value.String()
	}
	return usage(f.options.Check())
}

// sweeps says that k will be chosen from a range.
func (f *fitFlags) sweeps() bool { return f.options.K == 0 || f.options.MaxK > f.options.K }
