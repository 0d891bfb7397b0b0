//@ compute-limit 50000
//@ abort computation-limit

//=== a template
var text = "ab"
while true { text = "\(text)\(text)" }

//=== replacing is paid for before it is done
var text = "aa"
while true { text = text.replaceAll(of: "a", with: text) }

//=== joining is paid for before it is done
var text = "ab"
while true { text = String.join(text.split(separator: ""), separator: text) }
