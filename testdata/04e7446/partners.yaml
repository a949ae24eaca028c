# Two companies joined by a tie line. Each knows the other's users in its own plan.
version: 1

pisns:
  maker:
    regions: {works: {code: "1"}, depot: {code: "2"}}
    prefixes: {level1: "8"}
  haulier: {}

nodes:
  works:
    pisn: maker
    region: works
    accesses:
      dispatch: {number: "210"}
      canteen: {number: "400"}
  depot:
    pisn: maker
    region: depot
    accesses:
      stores: {number: "210"}
  haulier-pbx:
    pisn: haulier
    accesses:
      planners: {numbers: "40-49"}

links:
  - ends: [works, depot]
  - name: tie-line
    ends: [works, haulier-pbx]
    mapping:
      - {pisn: haulier, number: "40", as: "740", count: 10}
      - {pisn: maker, number: "200", as: "6200", count: 100}
      - {pisn: maker, number: "level1:2200", as: "7200", count: 100}

calls:
  - name: both numbers cross in the receiver's plan
    from: stores
    dial: "8 1 742"
    expect:
      answered_by: planners/42
      connected: "level1:1742"
      links: {tie-line: {called: "local:42", calling: "local:7210"}}
  - name: the number shown dials back
    from: planners/42
    dial: "7210"
    expect: {answered_by: stores, calling: "level1:1742"}
  - name: a number that cannot be mapped is suppressed
    from: canteen
    dial: "740"
    expect: {calling: unavailable}
