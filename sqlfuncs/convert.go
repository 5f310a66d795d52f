package sqlfuncs

import (
	"errors"
	"fmt"

	"krca/algo"
	"krca/internal/duck"
)

// listFunction makes a function from a list of numbers, and perhaps more
// arguments, to a list of T that is no longer. A nil list is NULL.
func listFunction[T int32 | float64](name, public, what string, more []duck.Type, start func(in duck.Chunk, lists *numberLists) func(row int) ([]T, error)) duck.Scalar {
	return scalar(name, public, append([]duck.Type{duck.Any}, more...), duck.TypeOf[[]T](), func(in duck.Chunk, out duck.Vector) error {
		lists, err := newNumberLists(in.Column(0), what)
		if err != nil {
			return err
		}
		convert, writer := start(in, lists), duck.NewListWriter[T](out, size(&lists.Lists, in.Rows))
		for row := range in.Rows {
			var list []T
			if lists.Valid(row) {
				if list, err = convert(row); err != nil && !isBlank(err) {
					return err
				}
			}
			if writer.Put(row, list); list == nil {
				writer.Set(row)
			}
		}
		return nil
	})
}

var fromScores = listFunction("rank_from_scores", "rank_from_scores", "scores", nil, func(_ duck.Chunk, lists *numberLists) func(int) ([]int32, error) {
	return func(row int) ([]int32, error) { return algo.FromScores(lists.floats(row)), nil }
})

var midRanks = listFunction("rank_midranks", "rank_midranks", "a ranking", nil, func(_ duck.Chunk, lists *numberLists) func(int) ([]float64, error) {
	var comparer algo.Comparer
	return func(row int) ([]float64, error) {
		ranking, err := lists.ranking(row)
		if ranking == nil {
			return nil, err
		}
		return comparer.MidRanks(ranking)
	}
})

// toOrder lists the numbers of the ranked items from the favourite down. Its
// second argument is the number of item names that the macro will pick from.
var toOrder = listFunction("__rank_to_order", "rank_to_order", "a ranking", []duck.Type{duck.TypeOf[int64]()}, func(in duck.Chunk, lists *numberLists) func(int) ([]int32, error) {
	names, named := duck.Values[int64](in.Column(1)), in.Column(1).Validity()
	return func(row int) ([]int32, error) {
		ranking, err := lists.ranking(row)
		if ranking == nil || !named.Valid(row) {
			return nil, err
		}
		if int(names[row]) != len(ranking) {
			return nil, fmt.Errorf("expected %d item names for a ranking of that length, got %d", len(ranking), names[row])
		}
		order := algo.Order(ranking)
		for place := range order {
			order[place]++
		}
		return order, nil
	}
})

// textLists reads a VARCHAR[] argument.
type textLists struct {
	duck.Lists
	texts duck.Texts
}

func newTextLists(v duck.Vector) *textLists {
	lists, _ := v.Lists()
	texts, _ := lists.Elements.Texts()
	return &textLists{lists, texts}
}

// An itemIndex finds items by name. Rows mostly share their list of items.
type itemIndex struct {
	names  []string
	places map[string]int
}

func (x *itemIndex) load(items *textLists, row int) error {
	from, to := items.Span(row)
	same := to-from == len(x.names) && x.places != nil
	for j := 0; same && j < len(x.names); j++ {
		same = items.texts.Valid(from+j) && items.texts.View(from+j) == x.names[j]
	}
	if same {
		return nil
	}
	*x = itemIndex{places: make(map[string]int, to-from)}
	for j := range to - from {
		name := items.texts.View(from + j)
		if !items.texts.Valid(from + j) {
			return errors.New("expected item names, got NULL among them")
		}
		if _, twice := x.places[name]; twice {
			return fmt.Errorf("expected different item names, got %q twice", name)
		}
		x.names, x.places[name] = append(x.names, name), j
	}
	return nil
}

// ranking ranks the items of an order. NULL entries are passed over.
func (x *itemIndex) ranking(orders *textLists, row int) ([]int32, error) {
	ranking, rank := make([]int32, len(x.names)), int32(0)
	for at, to := orders.Span(row); at < to; at++ {
		if !orders.texts.Valid(at) {
			continue
		}
		name := orders.texts.View(at)
		j, known := x.places[name]
		if !known {
			return nil, fmt.Errorf("the order names %q, which is not among the %d items", name, len(x.names))
		}
		if ranking[j] != algo.Unranked {
			return nil, fmt.Errorf("the order names %q twice", name)
		}
		rank++
		ranking[j] = rank
	}
	return ranking, nil
}

var fromOrder = scalar("__rank_from_order", "rank_from_order", []duck.Type{duck.TypeOf[[]string](), duck.TypeOf[[]string]()}, duck.TypeOf[[]int32](), func(in duck.Chunk, out duck.Vector) error {
	orders, items := newTextLists(in.Column(0)), newTextLists(in.Column(1))
	writer := duck.NewListWriter[int32](out, size(&items.Lists, in.Rows))
	var index itemIndex
	for row := range in.Rows {
		if !orders.Valid(row) || !items.Valid(row) {
			writer.Set(row)
			continue
		}
		if err := index.load(items, row); err != nil {
			return err
		}
		ranking, err := index.ranking(orders, row)
		if err != nil {
			return err
		}
		writer.Put(row, ranking)
	}
	return nil
})
