package krcadb_test

import (
	"fmt"
	"log"

	"krca/krcadb"
)

func ExampleOpen() {
	db, err := krcadb.Open("") // or a file's name
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	var order string
	err = db.QueryRow(`
		SELECT array_to_string(rank_to_order(rank_consensus(ranking), ['a', 'b', 'c']), ' > ')
		FROM (VALUES ([2, 3, 1]), ([2, 3, 1]), ([1, 3, 2])) AS survey(ranking)`).Scan(&order)
	fmt.Println(order, err)
	// Output: c > a > b <nil>
}
