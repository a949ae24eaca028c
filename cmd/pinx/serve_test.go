//go:build linux

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pinx/internal/testkit"
	"pinx/internal/testkit/peer"
)

func TestInterruptingAServerClearsItsCallsAndLeavesAWholeCapture(t *testing.T) {
	t.Parallel()
	file, capture := filepath.Join(t.TempDir(), "split.yaml"), filepath.Join(t.TempDir(), "b.pcapng")
	if err := os.WriteFile(file, fmt.Appendf(nil, `
nodes: {a: {accesses: {x: {number: 1}}}, b: {accesses: {y: {number: 2, answer_after: 0s}}}}
links: [{ends: [b, a], listen: "unix:%s"}]
calls: [{from: x, dial: 2, hold: 1h, expect: {outcome: answered, cause: 31}}]`, peer.Socket(t)), 0o600); err != nil {
		t.Fatal(err)
	}
	server := peer.Start(t, "pinx", "serve", file, "--node", "b", "--json", "--pcap", capture)
	client := peer.Start(t, "pinx", "run", file, "--node", "a")
	server.Await(`"msg":"CONNECT"`)
	if !bytes.Contains(testkit.Must(os.ReadFile(capture)), []byte("connected local:2")) {
		t.Error("the capture lags behind the call")
	}
	if err := server.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	client.Await("1 passed, 0 failed")
	if err := server.Wait(); err != nil {
		t.Fatal(err)
	}
	if types := testkit.Output(t, "tshark", "-n", "-r", capture, "-Y", `q931 && frame.interface_name == "b-a"`, "-T", "fields", "-e", "q931.message_type"); !strings.HasSuffix(types, "0x5a\n") {
		t.Errorf("the capture does not end in RELEASE COMPLETE:\n%s", types)
	}
}
