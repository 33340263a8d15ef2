//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// claim locks a new temporary file. The system drops the lock when the process ends, however it ends.
func claim(temp *os.File) (release func(), err error) {
	// A copy of the descriptor keeps the lock from the file's closing to its renaming.
	held, err := unix.FcntlInt(temp.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, os.NewSyscallError("fcntl", err)
	}
	release = func() { _ = unix.Close(held) }
	// Any other error means a file system without locks, where nothing counts as abandoned.
	beingRemoved := errors.Is(unix.Flock(held, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
	_, err = os.Lstat(temp.Name())
	if beingRemoved || errors.Is(err, fs.ErrNotExist) {
		release()
		return nil, errTaken
	}
	return release, nil
}

// removeIfAbandoned removes a file of this user's that no writer has locked.
func removeIfAbandoned(path string) {
	file, err := unix.Open(path, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return
	}
	defer unix.Close(file)
	var info unix.Stat_t
	ours := unix.Fstat(file, &info) == nil && int(info.Uid) == os.Geteuid()
	if ours && unix.Flock(file, unix.LOCK_SH|unix.LOCK_NB) == nil {
		_ = os.Remove(path)
	}
}
