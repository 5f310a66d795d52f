package algo_test

import (
	"context"
	"fmt"
	"log"

	"krca/algo"
)

func ExampleFit() {
	builder, err := algo.NewBuilder(3)
	if err != nil {
		log.Fatal(err)
	}
	// Over the items a, b, c, the ranking {2, 3, 1} is the order c > a > b.
	for _, ranking := range [][]int32{{2, 3, 1}, {2, 3, 1}, {3, 2, 1}, {1, 2, 3}, {1, algo.Unranked, algo.Unranked}} {
		if err := builder.Add(ranking, 1); err != nil {
			log.Fatal(err)
		}
	}
	model, err := algo.Fit(context.Background(), builder.Data(0), algo.Options{K: 2, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, cluster := range model.Clusters {
		fmt.Println(cluster.Size, "rows around", cluster.Centroid)
	}
	fmt.Println("objective", model.Objective, "optimal", model.LowerBound == model.Objective)
	// Output:
	// 3 rows around [2 3 1]
	// 2 rows around [1 2 3]
	// objective 2.5 optimal true
}

func ExamplePredictor() {
	predictor, err := algo.NewPredictor([][]int32{{2, 3, 1}, {1, 2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	rows := [][]int32{{3, 2, 1}, {1, 1, 3}}
	labels := make([]algo.Label, len(rows))
	if err := predictor.Predict(labels, func(i int) ([]int32, error) { return rows[i], nil }); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", labels)
	// Output: [{Cluster:0 Distance:2 Second:1 Margin:6} {Cluster:1 Distance:0.5 Second:0 Margin:6}]
}
