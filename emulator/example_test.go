package emulator_test

import (
	"context"
	"fmt"
	"log"

	"pinx/emulator"
	"pinx/numbering"
	"pinx/topology"
)

func Example() {
	file, err := topology.Load("../examples/acme.yaml")
	if err != nil {
		log.Fatal(err)
	}
	bob, _ := numbering.Parse("6 89 4001")
	report, err := emulator.Run(context.Background(), file.Network, []topology.Call{{From: "anna", Dial: bob}}, emulator.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, hop := range report.Calls[0].Hops {
		fmt.Println(hop.Interface, "carries calling", hop.Calling)
	}
	fmt.Println("answered by", report.Calls[0].AnsweredBy)
	// Output:
	// anna carries calling none
	// hq-annex carries calling local:2101
	// hq-munich carries calling level1:302101
	// bob carries calling level1:302101
	// answered by bob
}

func ExampleReason() {
	file, err := topology.Parse("two-sites.yaml", []byte(`
pisns: {firm: {regions: {north: {code: 1}, south: {code: 2}}}}
nodes:
  leeds: {region: north, accesses: {ann: {number: 100}}}
  dover: {region: south, accesses: {ben: {number: 100}}}
links: [{ends: [leeds, dover]}]
calls: [{from: ann, dial: "level1:2100"}]`))
	if err != nil {
		log.Fatal(err)
	}
	report, err := emulator.Run(context.Background(), file.Network, file.Calls, emulator.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, frame := range report.Frames {
		for _, reason := range frame.Reasons {
			if reason.Clause == "11571 8.2" {
				fmt.Println(reason)
			}
		}
	}
	// Output:
	// leeds: calling local:100 -> level1:1100, leaves region north (11571 8.2)
	// dover: connected local:100 -> level1:2100, leaves region south (11571 8.2)
}
