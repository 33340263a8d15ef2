package advisor

import (
	"context"
	"io"

	"cacheadvisor/internal/accesslog"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// LogOptions say what a log does not. Most logs need none.
type LogOptions struct {
	// Format is a format's name or an nginx log_format string. It is detected if empty.
	Format string
	// Columns names the columns of a table, as in "time=ts,video=id".
	Columns string
	// Bitrate, in bits a second, and VideoSize hold where the log gives none.
	Bitrate   float64
	VideoSize int64
	// DateOrder is "dmy" or "mdy", for dates that read both ways. Encoding is a code page.
	DateOrder, Encoding string
	// KeepParams and DropParams are URL parameters that do, and do not, name the content.
	KeepParams, DropParams []string
	// MaxReads is the length beyond which the log is sampled; 20 million if 0.
	MaxReads int
	// Stdin is read for the path "-"; os.Stdin if nil.
	Stdin io.Reader
}

// A Log is the trace of an access log or a viewing history, with what qualifies it.
type Log struct {
	Trace       *model.Trace
	Assumptions []string
	Warnings    []model.Warning
}

// ReadLog reads files and folders as one log.
func ReadLog(ctx context.Context, paths []string, o LogOptions) (*Log, error) {
	log, err := accesslog.Read(ctx, paths, accesslog.Options{
		Format: o.Format, Columns: o.Columns, Bitrate: o.Bitrate, VideoSize: o.VideoSize,
		DateOrder: o.DateOrder, Encoding: o.Encoding, KeepParams: o.KeepParams, DropParams: o.DropParams,
		MaxReads: o.MaxReads, Stdin: o.Stdin,
	})
	if err != nil {
		return nil, err
	}
	return &Log{Trace: log.Trace, Assumptions: log.Assumptions, Warnings: log.Warnings}, nil
}

// Generate makes a trace at full size. The same traits and seed give the same trace.
// Traits are completed as for a Request.
func Generate(traits model.Traits, seed uint64) (*model.Trace, error) {
	traits, err := trait.Complete(traits)
	if err != nil {
		return nil, err
	}
	if err := workload.CheckSize(traits); err != nil {
		return nil, err
	}
	return workload.Generate(traits, seed), nil
}

// Measure finds the traits of a trace.
func Measure(trace *model.Trace) (model.Traits, error) {
	trace, err := accepted(trace)
	if err != nil {
		return model.Traits{}, err
	}
	return workload.Measure(trace).Traits, nil
}

// accepted checks a caller's trace. If that has no bit rate, it returns a copy with the default.
func accepted(trace *model.Trace) (*model.Trace, error) {
	if trace != nil && trace.Bitrate == 0 && trace.Bitrates == nil {
		trace = new(*trace)
		trace.Bitrate = accesslog.DefaultBitrate
	}
	return trace, traces.Check(trace)
}
