//go:build unix

package main

import (
	"bufio"
	"net/http"
	"os"
	"regexp"
	"testing"
)

func TestServePrintsItsAddressAndEndsOnCtrlC(t *testing.T) {
	o := newOffice(t)
	o.run(2, grantplan("serve --port 70000"))
	cmd := grantplan("serve --no-browser")
	stdout, err := cmd.StdoutPipe()
	o.must(err)
	p := o.start(cmd)
	first, err := bufio.NewReader(stdout).ReadString('\n')
	o.must(err)
	address := regexp.MustCompile(`^(http://127\.0\.0\.1:(\d+)/\w{26}/)\n$`).FindStringSubmatch(first)
	if address == nil {
		t.Fatalf("no address in %q", first)
	}
	response, err := http.Get(address[1])
	o.must(err)
	o.must(response.Body.Close())
	if response.StatusCode != http.StatusOK {
		t.Errorf("status %d", response.StatusCode)
	}
	o.wantSaid(o.run(1, grantplan("serve --no-browser --port "+address[2])), "cannot listen on port")
	o.must(p.Process.Signal(os.Interrupt))
	o.finish(p, 0)
}
