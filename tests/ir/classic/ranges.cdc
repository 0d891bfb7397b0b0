// A counter below a bound and a remainder need no overflow check, and a settled test goes away.
pub fun cycle(): UInt8 {
    var turn: UInt8 = 0
    var phase: UInt8 = 0
    while turn < 200 {
        phase = (phase + 3) % 7
        if phase > 10 {
            panic("never")
        }
        turn = turn + 1
    }
    return phase
}
