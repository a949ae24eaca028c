# What is arranged with the public network: DDI forms, no screening, subaddresses.
version: 1

pisns:
  insurer:
    prefixes: {public: "0"}
    e164_to_pnp: true                # its own public numbers stay on its own network

nodes:
  paris:
    accesses:
      claims: {number: "100"}
      gateway:                       # to a LAN, which has its own addresses
        number: "101"
        subaddresses: [{inside: "ia5:7", outside: "user:c0a80007"}]
  lyon:
    accesses:
      sales: {number: "200"}
      agent: {number: "201", identification: e164}
  orange:
    kind: public
    country: "33"
    national_prefix: "0"
    international_prefix: "00"
    subaddress_limit: 4
    subscribers:
      client: {number: "+33 5 36 49 01 23"}
      cottage: {number: "+33 5 36 49 01 24", interworking: true}    # an analogue line

links:
  - ends: [paris, lyon]
  - ends: [paris, orange]
    area: "1"
    ddi: [{public: "+33199001100", private: "100", count: 100}]
    ddi_format: subscriber
    screening: false                 # the special arrangement of 11571 8.2.2.3
    calling_format: international
  - ends: [lyon, orange]
    area: "4"
    ddi: [{public: "+33465710200", private: "200", count: 100}]
    ddi_digits: 3
    calling_format: partial
    called_format: implicit

calls:
  - name: Paris is sent subscriber numbers
    from: client
    dial: "01 99 00 11 00"
    expect: {answered_by: claims, links: {paris-orange: {called: "subscriber:99001100"}}}
  - name: Lyon sends only its DDI digits, and the network completes them
    from: sales
    dial: "0 05 36 49 01 23"
    expect:
      calling: "national:465710200"
      screening: user
      links: {lyon-orange: {called: "0536490123", calling: "e164:200"}}
  - name: an unscreened international number is not touched
    from: claims
    dial: "0 05 36 49 01 23"
    expect: {calling: "+33199001100", screening: unscreened}
  - name: a colleague's public number is recognised
    from: claims
    dial: "0 04 65 71 02 01"
    expect: {route: [paris, lyon], calling: "+33199001100", links: {paris-orange: silent}}
  - name: an analogue line has no number to give
    from: cottage
    dial: "04 65 71 02 00"
    expect: {calling: unavailable}
  - name: the gateway rewrites a subaddress
    from: client
    dial: "01 99 00 11 01"
    subaddress: "ia5:7"
    expect: {subaddress: "user:c0a80007"}
  - name: the public network drops one that is too long for it
    from: client
    dial: "01 99 00 11 01"
    subaddress: "ia5:12345"
    expect: {subaddress: none}
