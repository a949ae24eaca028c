# The libpri driver as a PINX in region south, with two users. docs/live.md walks through it.
version: 1

pisns:
  lab:
    regions: {north: {code: "1"}, south: {code: "2"}}
    prefixes: {level1: "8"}

nodes:
  tester:
    region: north
    accesses:
      ann: {number: "100"}
  libpri:
    region: south
    external: true
    accesses:
      ben: {number: "200"}
      bea: {number: "201"}

links:
  - {ends: [tester, libpri], listen: "unix:libpri.sock", fcs: true}

calls:
  - {from: ann, dial: "8 2 200"}
