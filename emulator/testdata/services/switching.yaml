# Forward switching. Each site has a 100, so a number that is not promoted names the wrong user.
pisns:
  firm:
    regions:
      uk: {code: "4", regions: {north: {code: "1"}, south: {code: "2"}}}
      fr: {code: "3", regions: {paris: {code: "1"}}}
    prefixes: {level1: "8", level2: "9"}
    service_codes: {restrict: "*31#"}
nodes:
  leeds:
    region: north
    accesses:
      ann: {number: 100, display_name: Ann}
      al: {number: 101, identification: implicit}
      hidden: {number: 102, colr: permanent, display_name: Hidden}
  dover:
    region: south
    accesses:
      ben: {number: 100, display_name: Ben, forward: {always: "8 1 101"}}
      abroad: {number: 101, forward: {always: "9 3 1 100"}}
      near: {number: 102, forward: {always: "103"}}
      dee: {number: 103}
      chain: {number: 104, forward: {always: "9 3 1 101"}}
      discreet: {number: 105, forward: {always: "*31# 8 1 101"}}
      to_hidden: {number: 106, forward: {always: "8 1 102"}}
      ping: {number: 107, forward: {always: "9 3 1 107"}}
      self: {number: 108, forward: {always: "108"}}
      nowhere: {number: 109, forward: {always: "199"}}
      shop: {msn: [110, 111], forward: {always: "103"}}
      pool: {numbers: 120-129, forward: {always: "103"}}
      member: {number: 130, forward: {always: "103"}}
      bo: {number: 140, answer: busy, display_name: Bo, forward: {busy: "103", no_reply: "100"}}
      rude: {number: 141, answer: reject, forward: {busy: "103", no_reply: "103"}}
      one: {number: 142, channels: 1, forward: {busy: "103"}}
      slow: {number: 150, answer_after: 12s, forward: {no_reply: "103", after: 10s}}
      quick: {number: 151, answer_after: 9s, forward: {no_reply: "103", after: 10s}}
      patient: {number: 152, answer_after: 20s, forward: {no_reply: "9 3 1 102", after: 5s}}
      unplugged: {number: 153, answer: silent, forward: {no_reply: "103"}}
      racer: {number: 154, answer_after: 7s, forward: {no_reply: "9 3 1 103", after: 5s}}
      bus: {number: 155, answer: never, terminals: {a: {}, b: {}}, forward: {no_reply: "103", after: 3s}}
      away: {number: 156, answer: never, forward: {no_reply: "199", after: 3s}}
    groups: {team: {number: 131, members: [member]}}
  paris:
    region: paris
    accesses:
      pia: {number: 100, display_name: Pia}
      relay: {number: 101, answer: busy, forward: {busy: "9 4 2 100"}}
      engaged: {number: 102, answer: busy, display_name: Engaged}
      mute: {number: 103, answer: silent}
      pong: {number: 107, forward: {always: "9 4 2 107"}}
  hub: {region: south}
links:
  - ends: [leeds, dover]
  - ends: [dover, hub]
  - ends: [hub, paris]
calls:
  - name: a transit PINX passes the operation unopened, so it is complete from the start
    from: ann
    dial: "8 2 101"
    expect:
      answered_by: pia
      route: [leeds, dover, hub, paris]
      calling: "level2:41100"
      redirecting: "level2:42101"
      original_called: none
      connected: "level2:31100"
      calling_name: Ann
      connected_name: Pia
      links: {dover-hub: {calling: "level1:1100", redirecting: "level2:42101"}, hub-paris: {redirecting: "level2:42101"}, abroad: silent}
  - name: the user at the end is shown what dials back
    from: dee
    dial: "100"
    expect: {answered_by: al, redirecting: "82100", calling: "82103", links: {leeds-dover: {redirecting: "level2:42100", calling: "level1:2103"}}}
  - {name: within one PINX, from: ann, dial: "8 2 102", expect: {answered_by: dee, redirecting: "local:102", calling: "level1:1100", connected: "level1:2103"}}
  - {name: in overlap, from: ann, dial: "8 2 102", overlap: true, expect: {answered_by: dee, redirecting: "local:102"}}
  - name: a chain keeps the first and the last
    from: ann
    dial: "8 2 104"
    expect: {answered_by: al, redirecting: "82100", original_called: "82104", calling: "100"}
  - {name: a code in the target withholds the forwarder, from: ann, dial: "8 2 105", expect: {calling: "100", redirecting: restricted}}
  - {name: the caller's own code still holds, from: dee, dial: "*31# 101", expect: {answered_by: pia, calling: restricted, redirecting: "level2:42101"}}
  - {name: the new user may be withheld, from: ann, dial: "8 2 106", expect: {answered_by: hidden, connected: restricted, connected_name: none}}
  - {name: the counter ends a loop, from: ann, dial: "8 2 107", expect: {cause: 25}}
  - {name: and one within a PINX, from: ann, dial: "8 2 108", expect: {cause: 25}}
  - {name: a target that is nobody's, from: ann, dial: "8 2 109", expect: {cause: 1}}
  - {name: the forwarder is the MSN that was called, from: ann, dial: "8 2 111", expect: {redirecting: "local:111"}}
  - {name: or the member of the range, from: ann, dial: "8 2 127", expect: {redirecting: "local:127"}}
  - {name: a hunt group's call is not forwarded, from: ann, dial: "8 2 131", expect: {answered_by: member, redirecting: none}}
  - {name: the called subaddress was for the forwarder, from: ann, dial: "8 2 102", subaddress: "ia5:1", calling_subaddress: "ia5:2", expect: {subaddress: none, calling_subaddress: "ia5:2"}}
  - {name: busy, from: ann, dial: "8 2 140", expect: {answered_by: dee, redirecting: "local:140", connected_name: none, links: {bo: sent}}}
  - {name: rejected is neither busy nor no reply, from: ann, dial: "8 2 141", expect: {cause: 21}}
  - {name: no reply, from: ann, dial: "8 2 150", expect: {answered_by: dee, redirecting: "local:150"}}
  - {name: a reply in time, from: ann, dial: "8 2 151", expect: {answered_by: quick, links: {dee: silent}}}
  - {name: the first user rings on if the new call fails, from: ann, dial: "8 2 152", expect: {answered_by: patient, route: [leeds, dover], connected: "level1:2152", links: {engaged: sent}}}
  - {name: no terminal responds, from: ann, dial: "8 2 153", expect: {answered_by: dee}}
  - {name: the first user answers before the new call rings, from: ann, dial: "8 2 154", expect: {answered_by: racer, redirecting: none, links: {mute: sent}}}
  - {name: every terminal on a bus stops ringing, from: ann, dial: "8 2 155", expect: {answered_by: dee}}
  - {name: nobody answers at all, from: ann, dial: "8 2 156", expect: {cause: 19}}
  - {name: the caller gives up with two legs out, from: ann, dial: "8 2 154", give_up: 6s, expect: failed}
  - {name: takes the only channel, from: ann, dial: "8 2 142", at: 1000s, hold: 10s, expect: {answered_by: one}}
  - {name: no free channel is busy, from: al, dial: "8 2 142", at: 1005s, expect: {answered_by: dee, redirecting: "local:142"}}
