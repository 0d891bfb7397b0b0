// The array is tested for a lock once, and each index once. What was stored is not loaded again,
// and a store at another constant index leaves it known.
pub fun mix(_ state: [Word64]): Word64 {
    state[0] = state[1] ^ state[0]
    state[1] = state[1] * 5
    return state[0] + state[1]
}
