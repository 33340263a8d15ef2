package sweep

import (
	"os"
	"regexp"
	"slices"
	"strings"
)

// clustersOption matches each way to tell sbatch its clusters in one word. -M may follow short options without a value.
var clustersOption = regexp.MustCompile(`^(?:--clusters?=|-[HOQsvW]*M)(.+)$`)

// clustersOf lists, with commas, where sbatch may send a job that has these options. It is empty for the local cluster.
func clustersOf(sbatchOptions []string) string {
	for _, option := range slices.Backward(sbatchOptions) { // the last one wins
		if match := clustersOption.FindStringSubmatch(option); match != nil {
			return match[1]
		}
	}
	// sbatch obeys either variable, and squeue only the second.
	named := []string{os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS")}
	return strings.Trim(strings.Join(slices.Compact(named), ","), ",")
}
