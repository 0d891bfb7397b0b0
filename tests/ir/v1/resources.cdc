// A resource that is made, moved, read and destroyed in one place leaves only its `uuid` behind.
access(all) resource Ticket {
    access(all) let seat: UInt8
    init(seat: UInt8) { self.seat = seat }
}

access(all) fun admit(seat: UInt8): UInt8 {
    let ticket <- create Ticket(seat: seat)
    let shown <- ticket
    let taken = shown.seat
    destroy shown
    return taken
}
