# Trouble on the links: glare, full trunks, loss, a cut, a restart and a loop.
version: 1
seed: 1
timers: {t309: 6s}

pisns:
  utility:
    transit_limit: 4

nodes:
  control:
    accesses:
      operators: {numbers: "100-109"}
    routes:
      - {to: "2", via: [plant, relay]}     # the direct link, then round by the relay
      - {to: "9", via: relay}
  plant:
    accesses:
      shift: {numbers: "200-209"}
  relay:
    routes:
      - {to: "9", via: control}            # a mistake: control sends it back
  dam:
    accesses:
      warden: {number: "300"}

links:
  - ends: [control, plant]
    channels: 1
    faults:
      cuts: [{at: 60s, until: 120s}]
      restarts: [150s]
  - ends: [control, relay]
  - ends: [relay, plant]
  - name: radio
    ends: [control, dam]
    faults: {delay: 270ms, loss: 10%}

calls:
  - name: both ends take the one channel, and the network side keeps it
    at: 0s
    from: operators/100
    dial: "200"
    hold: 10s
    expect: {route: [control, plant]}
  - name: the other end loses the glare
    at: 0s
    from: shift/201
    dial: "101"
    expect: {cause: 34}
  - name: while the trunk is full, calls overflow
    at: 5s
    from: operators/102
    dial: "202"
    expect: {route: [control, relay, plant]}
  - name: a call in progress outlives the cut only by T309
    at: 55s
    from: operators/100
    dial: "200"
    hold: 60s
    expect: {outcome: answered, cause: 27}
  - name: a new call finds the link dead, and goes round
    at: 90s
    from: operators/101
    dial: "201"
    expect: {route: [control, relay, plant]}
  - name: the link is back and its channel is free, until a RESTART
    at: 140s
    from: operators/100
    dial: "200"
    hold: 30s
    expect: {outcome: answered, cause: 41, route: [control, plant]}
  - {name: LAPD makes up for lost frames, from: operators/100, dial: "300"}
  - {name: the transit counter ends the loop, from: operators/100, dial: "911", expect: {cause: 25}}
