package netmap

import (
	"encoding/xml"
	"image"
	"path/filepath"
	"strings"
	"testing"

	"pinx/internal/network/model"
	"pinx/internal/testkit"
	"pinx/internal/testkit/randomnet"
	"pinx/internal/wording/style"
	"pinx/topology"
)

func inside(file *topology.File, err error) *model.Network {
	return model.Open(model.Sealed(*testkit.Must(file, err).Network))
}

func (b box) rectangle() image.Rectangle { return image.Rect(b.X, b.Y, b.X+b.Width, b.Y+b.Height) }

func TestCardsLieApartAndWithinTheirRegions(t *testing.T) {
	var networks []*model.Network
	for _, path := range testkit.Must(filepath.Glob(testkit.Root("examples/*.yaml"))) {
		networks = append(networks, inside(topology.Load(path)))
	}
	for seed := range uint64(200) {
		networks = append(networks, inside(topology.Parse("random", randomnet.New(seed).YAML())))
	}
	for _, network := range networks {
		l := newLayout(network)
		for i, c := range l.Cards {
			var innermost string
			for _, lane := range l.Lanes {
				if c.rectangle().In(lane.rectangle()) {
					innermost = lane.Title
				}
			}
			if region := network.Nodes[i].Region; innermost == "" || region != nil && region.At(1) != nil && !strings.Contains(innermost, region.String()) {
				t.Errorf("%s: %s of region %v is in %q", network.File, c.Name, region, innermost)
			}
			for _, other := range l.Cards[:i] {
				if c.rectangle().Overlaps(other.rectangle()) {
					t.Errorf("%s: %s overlaps %s", network.File, c.Name, other.Name)
				}
			}
		}
	}
}

func TestNamesStayTextInEachFormat(t *testing.T) {
	network := inside(topology.Parse("t", []byte(`{nodes: {'"]<b>\': {}, end: {}}, links: [{ends: ['"]<b>\', end]}]}`)))
	for format, want := range map[style.DrawingFormat]string{
		style.SVG: `<title>&#34;]&lt;b&gt;\</title>`, style.DOT: `n0 [label="\"]<b>\\"]`, style.Mermaid: `n0["#34;#93;#60;b#62;#92;"]`,
	} {
		var text strings.Builder
		if err := Write(&text, network, format); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("%s lacks %s (%v):\n%s", format, want, err, &text)
		}
		if err := xml.Unmarshal([]byte(text.String()), new(struct{})); format == style.SVG && err != nil {
			t.Error(err)
		}
	}
}
