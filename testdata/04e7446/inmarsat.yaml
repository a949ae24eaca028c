# A shipping office and its fleet, over R2 and INMARSAT-A, with every way to fail.
version: 1

pisns:
  shipping:
    prefixes: {public: "0"}

nodes:
  office:
    accesses:
      operations: {number: "10"}
      chartering: {number: "11", answer: busy}
      archive: {number: "12", answer: never}
      agent: {number: "13", hang_up_after: 5s}
  germany:
    kind: public
    country: "49"
    national_prefix: "0"
    international_prefix: "00"
  britain:
    kind: public
    country: "44"
    subscribers:
      insurer: {number: "+442079460123"}

  pacific:
    kind: mssc
    ocean: pacific
    ships:
      albatross: {number: "1234567"}
      petrel: {number: "1234561", condition: busy}
      skua: {number: "1234562", condition: barred}
      tern: {number: "1234563", condition: changed}
      fulmar: {number: "1234564", condition: no_carrier}
      gannet: {number: "1234565", condition: no_tone}
      puffin: {number: "1234566", hang_up_after: 5s}
  indian:
    kind: mssc
    ocean: indian
    condition: ncs_silent
    repeat_request: true
    group_calls: barred_early
    ships:
      booby: {number: "1300001"}
  atlantic-east:
    kind: mssc
    ocean: atlantic-east
    condition: out_of_service
    congestion_signal: B-4
    ships:
      auk: {number: "1100001"}
  atlantic-west:
    kind: mssc
    ocean: atlantic-west
    condition: ncs_congested
    ships:
      pelican: {number: "1400001"}

links:
  - ends: [office, germany]
    area: "40"
    ddi: [{public: "+49406696910", private: "10", count: 4}]
    ddi_digits: 2
  - {ends: [germany, pacific], asks: [A-5, A-13, A-14]}
  - {ends: [germany, indian], country_code: true, indicator: I-11}
  - {ends: [britain, atlantic-east], end_of_pulsing: false}
  - {ends: [britain, atlantic-west], causes: {A-4: 42}}

calls:
  - name: the office calls a ship
    from: operations
    dial: "0 00 872 1234567"
    expect: {answered_by: albatross, route: [office, germany, pacific], links: {germany-pacific: {called: "+8721234567"}}}
  - {name: and its fax, from: operations, dial: "+872 81 1234567", expect: {answered_by: albatross}}
  - {name: the ship hangs up first, from: operations, dial: "+872 1234566", hold: 1h, expect: {outcome: answered, cause: 16}}
  - {name: "B-3: the ship is busy", from: operations, dial: "+872 1234561", expect: {cause: 17}}
  - {name: "B-2: the ship is barred", from: operations, dial: "+872 1234562", expect: {cause: 4}}
  - {name: "B-2: its number has changed", from: operations, dial: "+872 1234563", expect: {cause: 4}}
  - {name: "B-5: there is no such ship", from: operations, dial: "+872 1999999", expect: {cause: 1}}
  - {name: "B-2: no carrier in 10 s", from: operations, dial: "+872 1234564", expect: {cause: 4}}
  - {name: "B-8: a carrier, and no continuity tone", from: operations, dial: "+872 1234565", expect: {cause: 27}}
  - {name: "B-2: a group call, once it is complete", from: operations, dial: "+872 0 211 00000", expect: {cause: 4}}
  - {name: "B-2: a group call, at its first digit", from: operations, dial: "+873 0 211 00000", expect: {cause: 4}}
  - {name: "A-4: no assignment in 8 s", from: operations, dial: "+873 1300001", expect: {cause: 34}}
  - {name: "B-4: the MSSC is out of service", from: operations, dial: "+871 1100001", expect: {cause: 34}}
  - {name: "A-4: congestion, with a cause of its own", from: operations, dial: "+874 1400001", expect: {cause: 42}}

  - name: a ship calls the office by DDI
    from: albatross
    dial: "00 49 40 6696910"
    expect: {answered_by: operations, calling: unavailable, route: [pacific, germany, office]}
  - {name: and another country, from: albatross, dial: "+44 20 7946 0123", expect: {answered_by: insurer}}
  - {name: the ship hears the busy tone, from: albatross, dial: "+49 40 6696911", expect: {cause: 17}}
  - {name: or the special information tone, from: albatross, dial: "+49 40 6696999", expect: {cause: 4}}
  - {name: t1 ends a call that nobody answers, from: albatross, dial: "+49 40 6696912", expect: {cause: 19}}
  - {name: t2 ends one that is cleared back, from: albatross, dial: "+49 40 6696913", hold: 1h, expect: {outcome: answered, cause: 16}}
