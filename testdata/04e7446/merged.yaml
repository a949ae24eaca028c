# merger.yaml as one network. Its calls pass, but check and diff find three faults.
version: 1

pisns:
  group:
    regions: {mill: {code: "1"}, bakery: {code: "2"}}
    prefixes: {level1: "3", public: "0"}

nodes:
  mill:
    region: mill
    accesses:
      manager: {number: "200", clir: permanent}
      sales: {numbers: "210-219"}
      silo: {numbers: "300-309"}
  bakery:
    region: bakery
    accesses:
      shop: {number: "100"}
      ovens: {numbers: "210-214"}
  carrier:
    kind: public
    country: "49"
    national_prefix: "0"
    subscribers:
      customer: {number: "+494066969123"}

links:
  - ends: [mill, bakery]
    rewrite: [{from: bakery, number: calling, match: "level1:2", strip: 1, ton: local}]
  - ends: [mill, carrier]
    area: "30"
    ddi: [{public: "+493023125200", private: "200", count: 110}]
  - ends: [bakery, carrier]
    area: "89"
    ddi: [{public: "+498999998100", private: "100", count: 110}]

calls:
  - {from: customer, dial: "030 23125 210", expect: {answered_by: sales/210}}
  - {from: customer, dial: "089 99998 100", expect: {answered_by: shop}}
  - {from: shop, dial: "3 1 300", expect: {answered_by: silo/300}}
  - {from: manager, dial: "3 2 100", expect: {answered_by: shop, calling: restricted}}
