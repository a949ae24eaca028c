//go:build !linux

package dchannel

import (
	"fmt"
	"runtime"
)

func onlyOnLinux(driver string) error {
	return fmt.Errorf("%s is for Linux, and this is %s; run pinx on the machine that has the adapter", driver, runtime.GOOS)
}

func openDevice(string) (device, error) { return nil, onlyOnLinux("DAHDI") }

func openMISDNSocket(MISDNPort) (misdnSocket, error) { return nil, onlyOnLinux("mISDN") }

// OpenE1d says that there is no osmo-e1d here.
func OpenE1d(string, uint8, uint8) (Line, error) { return nil, onlyOnLinux("osmo-e1d") }
