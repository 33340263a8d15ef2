package policy

// less is -1, all ones, if a < b, and else 0. Where the answer follows no
// pattern, masking or adding with it costs less than a branch.
func less(a, b int64) int64 { return (a - b) >> 63 }
