package web

import (
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"grantplan/internal/words"
)

// parameters are the names that an address takes, each with whether it may be given more than once.
type parameters map[string]bool

var (
	whatIfParameters = parameters{
		"won": true, "lost": true, "scenario": false, "budget-scale": false,
		"add-person": true, "extend": true, "move-end": true,
	}
	uploadParameters = parameters{"name": false}
)

// taking returns a handler that first refuses any parameter that h would overlook. A what-if that is dropped in
// silence gives a plan that looks right and is not.
func taking(h handler, lists ...parameters) handler {
	known := parameters{}
	for _, list := range lists {
		maps.Copy(known, list)
	}
	return func(w http.ResponseWriter, r *http.Request) error {
		if err := known.check(r.URL.RawQuery); err != nil {
			return err
		}
		return h(w, r)
	}
}

func (known parameters) check(rawQuery string) error {
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		return refuse(http.StatusBadRequest, "the parameters %q cannot be read; separate them with &, and write "+
			"%% as %%25 and ; as %%3B, as in budget-scale=50%%25", rawQuery)
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		repeats, isKnown := known[name]
		switch values := query[name]; {
		case len(known) == 0:
			return refuse(http.StatusBadRequest, "this address takes no parameters, so leave out %q", name)
		case !isKnown:
			return refuse(http.StatusBadRequest, "there is no parameter %q; this address takes %s",
				name, words.List(slices.Sorted(maps.Keys(known))))
		case len(values) > 1 && !repeats:
			return refuse(http.StatusBadRequest, "the parameter %s is given more than once; keep one", name)
		case slices.ContainsFunc(values, func(v string) bool { return strings.TrimSpace(v) == "" }):
			return refuse(http.StatusBadRequest, "the parameter %s has no value; give one, or leave it out", name)
		}
	}
	return nil
}

// refuseField is the answer to a form field that is not a file.
func refuseField(name string) error {
	return refuse(http.StatusBadRequest, "the form field %q is not a file; put parameters in the address, "+
		"as in plan?budget-scale=0.5", name)
}

// curl joins what -d gives to what --data-binary gives with an &, and a zip archive opens in spite of text around it.
var (
	fieldBeforeArchive = regexp.MustCompile(`^([\w-]+)=[^\x00]*&PK\x03\x04`)
	fieldAfterArchive  = regexp.MustCompile(`\x00&([\w-]+)=[^\x00]*$`)
)

// checkNoFields refuses a body that has form fields before or after the workbook.
func checkNoFields(body []byte) error {
	const searched = 4 << 10
	if field := fieldBeforeArchive.FindSubmatch(body[:min(len(body), searched)]); field != nil {
		return refuseField(string(field[1]))
	}
	if field := fieldAfterArchive.FindSubmatch(body[max(0, len(body)-searched):]); field != nil {
		return refuseField(string(field[1]))
	}
	return nil
}
