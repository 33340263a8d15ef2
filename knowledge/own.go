package knowledge

import (
	"cmp"
	"fmt"
	"slices"
)

// A Named is a workload with the name that its grid or its log gave it.
type Named struct {
	Name     string   `json:"name"`
	Workload Workload `json:"workload"`
}

// Own lists the workloads that the built-in knowledge base does not have.
func (b *Base) Own() ([]Named, error) {
	standard, err := builtin()
	if err != nil {
		return nil, err
	}
	return b.notIn(standard), nil
}

func (b *Base) notIn(other *Base) []Named {
	named := []Named{}
	for i, w := range b.head.Workloads {
		if !slices.Contains(other.head.Workloads, w) {
			named = append(named, Named{cmp.Or(b.head.Names[i], fmt.Sprint("workload ", len(named)+1)), w})
		}
	}
	return named
}
