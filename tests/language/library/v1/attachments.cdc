access(all) struct Chart {
    access(all) var scale: Int
    init() { self.scale = 1 }
    access(all) fun zoom() { self.scale = self.scale * 2 }
}
access(all) attachment Legend for Chart {
    access(all) fun scale(): Int { return base.scale }
}
access(all) resource Boat {
    access(all) let name: String
    init(_ name: String) { self.name = name }
}
access(all) attachment Flag for Boat {
    access(all) event ResourceDestroyed(boat: String = base.name)
    access(all) fun boat(): String { return base.name }
}
access(all) attachment Lamp for Boat {}

//=== the attachment of a copy has the copy as its base
let first = attach Legend() to Chart()
log(first[Legend]!.scale()) //> 1
let second = first
second.zoom()
log(second[Legend]!.scale()) //> 2
log(first[Legend]!.scale()) //> 1

//=== a reference to an attachment keeps its base
fun legend(): &Legend {
    let chart = attach Legend() to Chart()
    chart.zoom()
    return chart[Legend]!
}
log(legend().scale()) //> 2

//=== an attachment moves with its resource
fun main() {
    let fleet <- [<-attach Flag() to <-create Boat("Tern")]
    let boat <- fleet.removeLast()
    log(boat[Flag]!.boat()) //> "Tern"
    log(boat[Lamp] == nil) //> true
    destroy fleet
    destroy boat //* Flag.ResourceDestroyed(boat: "Tern")
}

//=== removing destroys the attachment, once
fun main() {
    let boat <- attach Flag() to <-create Boat("Auk")
    remove Flag from boat //* Flag.ResourceDestroyed(boat: "Auk")
    remove Flag from boat
    log(boat[Flag] == nil) //> true
    destroy boat
}

//=== one of each type
let chart = attach Legend() to Chart()
let again = attach Legend() to chart //~ abort duplicate-attachment

//=== visiting attachments
fun main() {
    let boat <- attach Lamp() to <-attach Flag() to <-create Boat("Skua")
    boat.forEachAttachment(fun (each: &AnyResourceAttachment) {
        log((each as? &Flag)?.boat())
    })
    //> "Skua"
    //> nil
    destroy boat
}

//=== no removal during a visit
let chart = attach Legend() to Chart()
chart.forEachAttachment(fun (each: &AnyStructAttachment) {
    remove Legend from chart //~ abort mutated-during-iteration
})
