package netmap

import (
	_ "embed"
	"io"

	"pinx/internal/network/model"
	"pinx/internal/wording/style"
)

//go:embed map.svg.tmpl
var svgSource string

func writeSVG(w io.Writer, network *model.Network) error {
	return style.Template(svgSource).Execute(w, newLayout(network))
}
