package dchannel

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A descriptor is polled by hand, since Go's poller does not wake for the urgent events by which DAHDI tells of an alarm.
type descriptor struct {
	fd     int
	inUse  sync.RWMutex // Close waits for the calls that have the number
	closed atomic.Bool
}

func openDevice(path string) (device, error) {
	fd, err := unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return &descriptor{fd: fd}, nil
}

// use makes system calls. One that was interrupted, or would have to wait, counts as having done nothing.
func (d *descriptor) use(calls func() error) error {
	d.inUse.RLock()
	defer d.inUse.RUnlock()
	if d.closed.Load() {
		return os.ErrClosed
	}
	if err := calls(); !errors.Is(err, unix.EAGAIN) && !errors.Is(err, unix.EINTR) {
		return err
	}
	return nil
}

func (d *descriptor) read(packet []byte) (n int, err error) {
	err = d.use(func() error {
		ready, err := unix.Poll([]unix.PollFd{{Fd: int32(d.fd), Events: unix.POLLIN | unix.POLLPRI}}, int(lookInterval.Milliseconds()))
		if ready <= 0 {
			return err
		}
		if n, err = unix.Read(d.fd, packet); n == 0 {
			return unix.ENODEV // as an mISDN socket reads once its adapter is pulled out
		}
		return err
	})
	return max(n, 0), err
}

func (d *descriptor) write(packet []byte) error {
	return d.use(func() error {
		_, err := unix.Write(d.fd, packet)
		return err
	})
}

func (d *descriptor) ioctl(request uint32, argument []byte) error {
	return d.use(func() error {
		_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(d.fd), uintptr(request), uintptr(unsafe.Pointer(&argument[0])))
		return errorOf(errno)
	})
}

// bind is by hand too, since no library knows mISDN's addresses.
func (d *descriptor) bind(address []byte) error {
	_, _, errno := unix.Syscall(unix.SYS_BIND, uintptr(d.fd), uintptr(unsafe.Pointer(&address[0])), uintptr(len(address)))
	return errorOf(errno)
}

func errorOf(errno unix.Errno) error {
	if errno != 0 {
		return errno
	}
	return nil
}

func (d *descriptor) Close() error {
	if d.closed.Swap(true) {
		return nil
	}
	d.inUse.Lock()
	defer d.inUse.Unlock()
	return unix.Close(d.fd)
}

// A claimedSocket keeps a second pinx off its device. The kernel would let that in, and even change the port's side for it.
type claimedSocket struct {
	*descriptor
	claim *descriptor // of a name that goes with the process
}

func openMISDNSocket(port MISDNPort) (misdnSocket, error) {
	claim, err := openSocket(unix.AF_UNIX, 0)
	if err != nil {
		return nil, err
	}
	s := &claimedSocket{claim: claim}
	if err = unix.Bind(claim.fd, &unix.SockaddrUnix{Name: fmt.Sprint("@pinx-misdn-", port.Device)}); err == nil {
		s.descriptor, err = openSocket(misdnFamily, port.protocol())
	}
	if err != nil {
		_ = claim.Close()
		return nil, err
	}
	return s, nil
}

func openSocket(family, protocol int) (*descriptor, error) {
	fd, err := unix.Socket(family, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, protocol)
	return &descriptor{fd: fd}, err
}

func (s *claimedSocket) Close() error { return errors.Join(s.descriptor.Close(), s.claim.Close()) }
