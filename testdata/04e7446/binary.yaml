# Every native plan at once, with NSAP numbers on a broadband backbone.
version: 1

pisns:
  institute:
    plans: [pnp, implicit, e164, dcc, icd]
    regions: {north: {code: "1"}, south: {code: "2"}}
    prefixes: {level1: "6"}

nodes:
  north:
    region: north
    accesses:
      office: {number: "100"}
      hotline: {number: "+49 89 99998 100"}
      scanner:
        number: "nsap:39.276f.31000100000000000001.0020481a0001.00"
        aliases: ["+49 89 99998 101"]
        binary: true
  south:
    region: south
    accesses:
      desk: {number: "200"}
      archive:
        number: "201"
        aliases: ["nsap:47.0005.80ffe1000000f21a0001.0020481a0002.00"]
        binary: true

links:
  - {ends: [north, south], binary: true}

calls:
  - name: private numbers cross the backbone complete, under AFI 49
    from: office
    dial: "6 2 200"
    expect:
      calling: "level1:1100"
      links:
        north-south:
          called: "nsap:49.ffffffffffffffffffff2200.000000000000.00"
          calling: "nsap:49.ffffffffffffffffffff1100.000000000000.00"
  - name: E.164 numbers cross it under AFI 59
    from: desk
    dial: "+49 89 99998 100"
    expect:
      answered_by: hotline
      connected: "+498999998100"
      links: {north-south: {called: "nsap:59.fff498999998100f.00000000.000000000000.00"}}
  - name: a DCC number calls an ICD number
    from: scanner
    dial: "nsap:47.0005.80ffe1000000f21a0001.0020481a0002.00"
    expect: {answered_by: archive, calling: "nsap:39.276f.31000100000000000001.0020481a0001.00"}
  - name: a narrowband terminal is shown the same user's E.164 number
    from: scanner
    dial: "level1:2200"
    expect: {calling: "+498999998101"}
