# Two firms before they merge. merged.yaml is the plan for afterwards.
version: 1

pisns:
  mill:
    prefixes: {public: "0"}
  bakery:
    prefixes: {public: "0"}

nodes:
  mill:
    pisn: mill
    accesses:
      manager: {number: "200", clir: permanent}
      sales: {numbers: "210-219"}
      silo: {numbers: "300-309"}
  bakery:
    pisn: bakery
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
  - ends: [mill, carrier]
    area: "30"
    ddi: [{public: "+493023125200", private: "200", count: 110}]
  - ends: [bakery, carrier]
    area: "89"
    ddi: [{public: "+498999998100", private: "100", count: 115}]

calls:
  - {from: customer, dial: "030 23125 210", expect: {answered_by: sales/210}}
  - {from: customer, dial: "089 99998 100", expect: {answered_by: shop}}
  - {from: shop, dial: "0 030 23125 300", expect: {answered_by: silo/300}}
