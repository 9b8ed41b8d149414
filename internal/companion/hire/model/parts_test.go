package model_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"grantplan/internal/companion/hire/hiretest"
	"grantplan/internal/companion/hire/model"
)

func TestPartsUndoBeside(t *testing.T) {
	want := []*model.Problem{hiretest.JobShop(1, 3, 2), hiretest.WorthWaiting(), hiretest.Pilot(35, 0.8)}
	var got []*model.Problem
	for _, part := range hiretest.Beside(want...).Parts() {
		got = append(got, part.Problem)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestPartsOfMixedRows(t *testing.T) {
	p := &model.Problem{
		Experts:  make([]model.Expert, 4), // expert 0 is not needed, and experts 1 and 3 meet in project 2
		Projects: make([]model.Project, 4),
		Activities: []model.Activity{
			{Project: 0, Expert: 2, After: []int{4}}, {Project: 2, Expert: 3}, {Project: 3, Expert: model.Nobody},
			{Project: 2, Expert: 1}, {Project: 0, Expert: model.Nobody}, {Project: 1, Expert: 1},
		},
	}
	parts := p.Parts()
	var got [][]int
	for _, part := range parts {
		got = append(got, part.ExpertIDs, part.ProjectIDs, part.ActivityIDs)
	}
	if diff := cmp.Diff([][]int{{0, 1, 3}, {1, 2, 3}, {1, 2, 3, 5}, {2}, {0}, {0, 4}}, got); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
	whole := p.Join(parts, []model.Policy{
		{Hire: []int{0, 10, 30}, Order: []int{3, 2, 1, 0}}, {Hire: []int{20}, Order: parts[1].Order()},
	})
	if !slices.Equal(whole.Hire, []int{0, 10, 20, 30}) || !slices.Equal(whole.Order, []int{5, 3, 2, 1, 4, 0}) {
		t.Errorf("joined into %+v", whole)
	}
}
