package advisor_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"cacheadvisor/advisor"
	"cacheadvisor/model"
)

func ExampleAdvise() {
	advice, err := advisor.Advise(context.Background(), advisor.Request{
		Traits: model.Traits{Objects: 500, Session: "short"},
		Cache:  model.CacheSize{Bytes: 30e9},
		Among:  "lru,lfu,fifo",
		Metric: model.BHR,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(advice.Recommended)
	// Output: lfu
}

func ExampleReadLog() {
	ctx := context.Background()
	read, err := advisor.ReadLog(ctx, []string{"../examples/synthetic-access.log.gz"}, advisor.LogOptions{})
	if err != nil {
		log.Fatal(err)
	}
	traits, err := advisor.Measure(read.Trace)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(traits.Requests, "views of", traits.Objects, "videos")

	advice, err := advisor.Advise(ctx, advisor.Request{
		Trace: read.Trace, Cache: model.CacheSize{Share: 0.1}, Among: "nginx",
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("plain nginx saves %.0f%%, and its best setting %.0f%%\n",
		100*advice.Deployment.Plain.Offload, 100*advice.Deployment.Best.Offload)
	// Output:
	// 3000 views of 300 videos
	// plain nginx saves -53%, and its best setting 53%
}

func ExampleSimulate() {
	trace, err := advisor.Generate(model.Traits{Objects: 100, Requests: 1000}, 1)
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := advisor.Simulate(context.Background(), advisor.Simulation{
		Trace: trace, Policy: "lru", Cache: model.CacheSize{Share: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Misses, "of", outcome.Requests, "views miss")
	// Output: 100 of 1000 views miss
}

func Example_badInput() {
	trace := &model.Trace{Size: []int64{1e6}, Video: []int32{0, 0}, Time: []int64{5000, 0}}
	_, err := advisor.Advise(context.Background(), advisor.Request{Trace: trace, Cache: model.CacheSize{Bytes: 1e9}})
	fmt.Println(errors.Is(err, model.ErrBadInput))
	fmt.Println(err)
	// Output:
	// true
	// the trace is not valid: read 1 is earlier than the one before it; sort the reads by Time
}
