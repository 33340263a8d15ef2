// This program is built in a module of its own, where it can use only what is exported.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"cacheadvisor/advisor"
	"cacheadvisor/model"
)

func advise(path string) (string, error) {
	ctx := context.Background()
	log, err := advisor.ReadLog(ctx, []string{path}, advisor.LogOptions{})
	if err != nil {
		return "", err
	}
	advice, err := advisor.Advise(ctx, advisor.Request{Trace: log.Trace, Cache: model.CacheSize{Share: 0.1}, Among: "nginx"})
	if err != nil {
		return "", err
	}
	return advice.Recommended, nil
}

func main() {
	for _, path := range os.Args[1:] {
		recommended, err := advise(path)
		switch {
		case errors.Is(err, model.ErrBadInput):
			fmt.Println("bad input")
		case err != nil:
			fmt.Println("failure:", err)
		default:
			fmt.Println(recommended)
		}
	}
}
