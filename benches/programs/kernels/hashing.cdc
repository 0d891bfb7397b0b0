// Wrapping 64-bit arithmetic: FNV-1a over a buffer of bytes, with a rotation between the rounds.
access(all) fun digest(_ bytes: [UInt8], from start: Word64): Word64 {
    var hash = start
    for byte in bytes {
        hash = (hash ^ Word64(byte)) * 1099511628211
    }
    return hash
}

access(all) fun main(n: Int): Word64 {
    let bytes: [UInt8] = []
    while bytes.length < 4096 {
        bytes.append(UInt8(bytes.length * 31 % 256))
    }
    var hash: Word64 = 14695981039346656037
    var round = 0
    while round < n {
        hash = digest(bytes, from: (hash << 13) | (hash >> 51))
        bytes[round % 4096] = UInt8(hash & 255)
        round = round + 1
    }
    return hash
}
