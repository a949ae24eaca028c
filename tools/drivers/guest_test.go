//go:build drivers

// Package drivers tries pinx on Linux's own ISDN drivers. It runs only in the guest that ./run boots.
package drivers

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"pinx/internal/testkit"
	"pinx/internal/testkit/peer"
)

func TestMain(m *testing.M) {
	if line, _ := os.ReadFile("/proc/cmdline"); !strings.Contains(string(line), "pinx-guest") {
		fmt.Println("these tests load kernel modules, so they run only in a guest; use `make drivers`")
		os.Exit(1)
	}
	os.Exit(m.Run())
}

// This comes first, by the name of its file.
func TestWithoutDrivers(t *testing.T) {
	isExplained(t, link(true, "connect: dahdi:16"), "the DAHDI driver is not loaded")
	isExplained(t, link(true, "connect: misdn:0"), "the mISDN driver is not loaded")
}

func shell(t *testing.T, script string) {
	t.Helper()
	testkit.Output(t, "sh", "-ec", script)
}

// loadDAHDI gives two E1 spans, joined back to back by TDMoE over a veth pair. Their D channels are 16 and 47.
func loadDAHDI(t *testing.T) {
	if _, err := os.Stat("/dev/dahdi"); err == nil {
		return
	}
	shell(t, `
insmod /modules/veth.ko
ip link add type veth
ip link set veth0 address 02:00:00:00:00:01 up
ip link set veth1 address 02:00:00:00:00:02 up
insmod /modules/dahdi.ko auto_assign_spans=1
insmod /modules/dahdi_dynamic.ko
insmod /modules/dahdi_dynamic_eth.ko
cat >/etc/spans <<END
dynamic=eth,veth0/02:00:00:00:00:02,31,0
dynamic=eth,veth1/02:00:00:00:00:01,31,0
bchan=1-15
dchan=16,47
END
dahdi_cfg -c /etc/spans`)
}

// The devices of mISDN. Each pair is joined back to back, and the rest have pinx at their far end.
const (
	e1Pair = 0 // and 1
	s0Pair = 2 // and 3
	lonely = 4 // an E1 to which nothing is ever sent
	// The next four are two of E1 and two of S0. Each listens on 9300 and its number, and sends to 9400 and its number.
	firstOverIP = 5
)

// loadMISDN loads l1oip afresh, since it drops layer 1 about 65 s after a device's first packet, however many have come since.
func loadMISDN(t *testing.T) {
	shell(t, `
if [ -e /sys/module/l1oip ]; then rmmod l1oip; else insmod /modules/mISDN_core.ko; fi
insmod /modules/l1oip.ko type=2,2,1,1,2,2,2,1,1 port=9300,9301,9302,9303,9304,9305,9306,9307,9308 \
	remoteport=9301,9300,9303,9302,9404,9405,9406,9407,9408 ip=127,0,0,1`+strings.Repeat(",127,0,0,1", 8))
}

func write(topology string) string {
	file := testkit.Must(os.CreateTemp("", "*.yaml"))
	testkit.Must(file.WriteString(topology))
	_ = file.Close()
	return file.Name()
}

// link returns a topology with a Q link to someone else's PBX.
func link(networkSide bool, keys string) string {
	ends := map[bool]string{true: "here, there", false: "there, here"}[networkSide]
	return write(fmt.Sprintf(`
nodes:
  here: {accesses: {ours: {number: 100, answer_after: 0s}}}
  there: {external: true, accesses: {theirs: {number: 200}}}
links: [{ends: [%s], %s}]`, ends, keys))
}

// bus returns a topology with a basic-rate bus, on which pinx is the exchange or else the terminal. Either way it has 100.
func bus(networkSide bool, keys string) string {
	if networkSide {
		return write(fmt.Sprintf(`nodes: {here: {accesses: {ours: {number: 100, answer_after: 0s}, theirs: {msn: [200, 201], bus: true, %s}}}}`, keys))
	}
	return write(fmt.Sprintf(`nodes: {there: {external: true, accesses: {ours: {number: 100, answer_after: 0s, bus: true, %s}, theirs: {number: 200}}}}`, keys))
}

// call has pinx call the far end, and returns all that it prints.
func call(t *testing.T, as *syscall.Credential, topology string, flags ...string) (string, error) {
	command := exec.CommandContext(t.Context(), "pinx", append([]string{"call", topology, "--from", "ours", "--dial", "200"}, flags...)...)
	command.SysProcAttr = &syscall.SysProcAttr{Credential: as}
	out, err := command.CombinedOutput()
	return string(out), err
}

func isAnswered(t *testing.T, topology string) {
	t.Helper()
	out, err := call(t, nil, topology, "--wait", "30s")
	if err != nil || !strings.Contains(out, "answered by") {
		t.Fatalf("%v\n%s", err, out)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(out)
		}
	})
}

func isExplained(t *testing.T, topology, want string) {
	t.Helper()
	out, _ := call(t, nil, topology, "--wait", "5s")
	contains(t, out, want)
}

func contains(t *testing.T, got, want string) {
	t.Helper()
	if t.Log(strings.TrimSpace(got)); !strings.Contains(got, want) {
		t.Errorf("that lacks %q", want)
	}
}

// startLibpri puts libpri on a D channel, by way of the relay.
func startLibpri(t *testing.T, flags string, channel ...any) *peer.Process {
	socket := peer.Socket(t)
	relay := peer.Start(t, "relay", append([]string{socket}, strings.Fields(fmt.Sprintln(channel...))...)...)
	libpri := peer.Start(t, "libpri-driver", append(strings.Fields(flags), socket, "200")...)
	relay.Await("open")
	return libpri
}

func callsBothWays(t *testing.T, topology string, libpri *peer.Process) *peer.Process {
	t.Helper()
	isAnswered(t, topology)
	contains(t, libpri.Await("ring"), "200 calling=49/100")
	contains(t, libpri.Await("cleared"), "cause=16")

	server := peer.Start(t, "pinx", "serve", topology)
	server.Await("link up")
	libpri.Await("up")
	callsPinx(t, libpri)
	return server
}

func callsPinx(t *testing.T, libpri *peer.Process) {
	t.Helper()
	libpri.Say("call 49 100 49 200 00 - -")
	contains(t, libpri.Await("answered"), "connected=49/100")
	libpri.Say("hangup")
	libpri.Await("released")
}
