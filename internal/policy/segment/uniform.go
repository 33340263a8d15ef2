package segment

import "cacheadvisor/internal/sim"

// Uniform is the uniform segmentation that Chen, Shen, Wee and Zhang compare with [Lazy]: the rules of
// [Exponential], with a layout whose segments are of one length.
func Uniform(layout Layout) sim.Factory { return twoPoolsFactory(layout, byDistance) }
