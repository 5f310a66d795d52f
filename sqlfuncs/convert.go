package sqlfuncs

import (
	"errors"
	"fmt"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/rankings"
)

// The functions that turn scores and orders into rankings, and back.
var conversionFunctions = []function{
	scalar[[]int32]("rank_from_scores", fromScores, duck.Any),
	scalar[[]float64]("rank_midranks", midRanks, duck.Any),
	behindMacro(scalar[[]int32]("rank_to_order", toOrder, duck.Any, duck.TypeOf[int64]())),
	behindMacro(scalar[[]int32]("rank_from_order", fromOrder, duck.TypeOf[[]string](), duck.TypeOf[[]string]())),
}

// convertLists converts each row of the first argument, a list of numbers, to a list that
// is no longer. NULL, a nil result and a row that ranks nothing give NULL.
func convertLists[T int32 | float64](
	in duck.Chunk, out duck.Vector, what string, convert func(lists *numberLists, row int) ([]T, error),
) error {
	lists, err := newNumberLists(in.Column(0), what)
	if err != nil {
		return err
	}
	writer := duck.NewListWriter[T](out, countElements(&lists.Lists, in.Rows))
	for row := range in.Rows {
		var result []T
		if lists.Valid(row) {
			result, err = convert(lists, row)
			if err != nil && !errors.Is(err, rankings.ErrBlank) {
				return err
			}
		}
		writer.PutRanks(row, result)
		if result == nil {
			writer.Set(row)
		}
	}
	return nil
}

func fromScores(in duck.Chunk, out duck.Vector) error {
	return convertLists(in, out, "scores", func(lists *numberLists, row int) ([]int32, error) {
		return rankings.FromScores(lists.floats(row)), nil
	})
}

func midRanks(in duck.Chunk, out duck.Vector) error {
	var comparer algo.Comparer
	return convertLists(in, out, "a ranking", func(lists *numberLists, row int) ([]float64, error) {
		ranking, err := lists.ranking(row)
		if ranking == nil {
			return nil, err
		}
		return comparer.MidRanks(ranking)
	})
}

// toOrder lists the numbers of the ranked items from the favourite down. Its second
// argument is the number of item names that the macro will pick from.
func toOrder(in duck.Chunk, out duck.Vector) error {
	nameCounts, hasNames := duck.Values[int64](in.Column(1)), in.Column(1).Validity()
	return convertLists(in, out, "a ranking", func(lists *numberLists, row int) ([]int32, error) {
		ranking, err := lists.ranking(row)
		if ranking == nil || !hasNames.Valid(row) {
			return nil, err
		}
		if int(nameCounts[row]) != len(ranking) {
			return nil, fmt.Errorf("expected %d item names for a ranking of that length, got %d", len(ranking), nameCounts[row])
		}
		order := rankings.Order(ranking)
		for place := range order {
			order[place]++
		}
		return order, nil
	})
}

func fromOrder(in duck.Chunk, out duck.Vector) error {
	orders, items := newTextLists(in.Column(0)), newTextLists(in.Column(1))
	writer := duck.NewListWriter[int32](out, countElements(&items.Lists, in.Rows))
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
		writer.PutRanks(row, ranking)
	}
	return nil
}

// An itemIndex finds items by name. Rows mostly share their list of items.
type itemIndex struct {
	names  []string
	places map[string]int
}

// holds says whether a row's items are those of the index.
func (x *itemIndex) holds(items *textLists, row int) bool {
	from, to := items.Span(row)
	if x.places == nil || to-from != len(x.names) {
		return false
	}
	for j, name := range x.names {
		if !items.texts.Valid(from+j) || items.texts.View(from+j) != name {
			return false
		}
	}
	return true
}

func (x *itemIndex) load(items *textLists, row int) error {
	if x.holds(items, row) {
		return nil
	}
	from, to := items.Span(row)
	*x = itemIndex{places: make(map[string]int, to-from)}
	for j := range to - from {
		name := items.texts.View(from + j)
		if !items.texts.Valid(from + j) {
			return errors.New("expected item names, got NULL among them")
		}
		if _, twice := x.places[name]; twice {
			return fmt.Errorf("expected different item names, got %q twice", name)
		}
		x.names = append(x.names, name)
		x.places[name] = j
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
		if ranking[j] != rankings.Unranked {
			return nil, fmt.Errorf("the order names %q twice", name)
		}
		rank++
		ranking[j] = rank
	}
	return ranking, nil
}
