# A two-level plan: an empty region code, mixed lengths, overlap dialling.
version: 1

pisns:
  university:
    regions:
      main: {code: ""}               # its numbers are the same from everywhere
      clinic: {code: "7"}
      farm: {code: "85"}
    prefixes: {level1: "8", public: "0"}

nodes:
  centre:
    region: main
    accesses:
      porter: {number: "12"}
      library: {number: "123"}
      offices: {numbers: "2000-2999"}
      # The region boundary runs through this PINX.
      vet: {number: "11", region: farm}
      stable: {number: "12", region: farm}
  hospital:
    region: clinic
    accesses:
      wards: {numbers: "100-199"}
  carrier:
    kind: public
    country: "44"
    national_prefix: "0"
    international_prefix: "00"
    subscribers:
      supplier: {number: "+441632960123"}

links:
  - {ends: [centre, hospital], overlap: true}
  - ends: [centre, carrier]
    overlap: true
    area: "113"
    ddi: [{public: "+441134960100", private: "level1:7100", count: 100}]
    ddi_digits: 3

calls:
  - name: an empty code adds a level and no digits
    from: offices/2345
    dial: "8 7 150"
    expect: {calling: "level1:2345"}
  - name: the same digits are another user in another region
    from: vet
    dial: "12"
    expect: {answered_by: stable, calling: "local:11"}
  - name: a number is promoted without leaving the PINX
    from: vet
    dial: "8 12"
    expect: {answered_by: porter, calling: "level1:8511"}
  - name: 12 could still become 123, so the PINX waits for T302
    from: offices/2000
    dial: "12"
    overlap: true
    expect: {answered_by: porter}
  - name: digits cross Q as soon as the way is known
    from: porter
    dial: "8 7 150"
    overlap: true
    expect: {answered_by: wards/150}
  - name: overlap over Q and T
    from: wards/100
    dial: "0 01632 960123"
    overlap: true
    expect: {answered_by: supplier, calling: "national:1134960100"}
  - name: DDI digits arrive one by one
    from: supplier
    dial: "0113 496 0142"
    overlap: true
    expect: {answered_by: wards/142, links: {centre-carrier: {called: "e164:142"}}}
  - name: the caller stops too soon
    from: porter
    dial: "8 7 1"
    overlap: true
    expect: {cause: 28}
