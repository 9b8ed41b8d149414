//go:build unix

package main

import (
	"net/http"
	"os"
	"regexp"
	"testing"
)

func TestServePrintsItsAddressAndEndsOnCtrlC(t *testing.T) {
	o := newOffice(t)
	o.run(2, grantplan("serve --port 70000"))
	p := o.start(grantplan("serve --no-browser"))
	o.awaitLog(p, "Ctrl-C")
	address := regexp.MustCompile(`\A(http://127\.0\.0\.1:(\d+)/\w{26}/)\n`).FindStringSubmatch(p.said())
	if address == nil {
		t.Fatalf("no address in %q", p.said())
	}
	response, err := http.Get(address[1])
	o.must(err)
	if o.must(response.Body.Close()); response.StatusCode != http.StatusOK {
		t.Errorf("status %d", response.StatusCode)
	}
	o.wantSaid(o.run(1, grantplan("serve --no-browser --port "+address[2])), "cannot listen on port")
	o.must(p.Process.Signal(os.Interrupt))
	o.finish(p, 0)
}
