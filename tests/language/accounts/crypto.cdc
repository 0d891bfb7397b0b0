// The key and signature are those of RFC 6979, appendix A.2.5.
import Crypto

access(all) fun key(): PublicKey {
    let x = "60fed4ba255a9d31c961eb74c6356d68c049b8923b61fa6ce669622e60f29fb6"
    let y = "7903fe1008b8bc99a41ae9e95628bc64f2f1b20c2d7e9f5177a3c294d4462299"
    return PublicKey(publicKey: x.concat(y).decodeHex(), signatureAlgorithm: SignatureAlgorithm.ECDSA_P256)
}

access(all) fun signature(): [UInt8] {
    let r = "efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716"
    let s = "f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8"
    return r.concat(s).decodeHex()
}

//=== hashes
fun main() {
    log(String.encodeHex(HashAlgorithm.SHA2_256.hash("abc".utf8)))
    //> "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    log(String.encodeHex(Crypto.hashWithTag("abc".utf8, tag: "tag", algorithm: HashAlgorithm.SHA2_256)))
    //> "87f7583c3d0a06c1b3da5c330132b01a16b0ab6df03b9d7647ea46b6ac02bc7d"
    log(Crypto.hash([], algorithm: HashAlgorithm.SHA3_384).length) //> 48
}

//=== the raw values of algorithms start at one
fun main() {
    log(HashAlgorithm.KECCAK_256.rawValue) //> 6
    log(HashAlgorithm(rawValue: 3) == HashAlgorithm.SHA3_256) //> true
    log(HashAlgorithm(rawValue: 0) == nil) //> true
    log(SignatureAlgorithm(rawValue: 4) == nil) //> true
}

//=== a signature is good only for its message
fun main() {
    for message in ["sample", "simple"] {
        log(key().verify(
            signature: signature(),
            signedData: message.utf8,
            domainSeparationTag: "",
            hashAlgorithm: HashAlgorithm.SHA2_256
        ))
    }
}
//> true
//> false

//=== the bytes of a key cannot be changed through its field
fun main() {
    let key = key()
    let bytes = key.publicKey
    bytes[0] = 0
    log(key.publicKey[0]) //> 96
}

//=== a key must lie on its curve
let bad = PublicKey(publicKey: [1, 2], signatureAlgorithm: SignatureAlgorithm.ECDSA_P256) //~ abort invalid-public-key

//=== BLS aborts
let sum = BLS.aggregateSignatures([[1]]) //~ abort unsupported BLS

//=== RLP
fun main() {
    log(RLP.decodeList([0xc4, 0x01, 0x82, 0x02, 0x03])) //> [[1], [130, 2, 3]]
    log(RLP.decodeString([0x82, 0x02, 0x03])) //> [2, 3]
    RLP.decodeString([0x82, 0x02]) //~ abort invalid-rlp
}

//=== a key list needs enough weight from distinct live keys
//@ edition 1
fun accepts(_ list: Crypto.KeyList, _ indices: [Int]): Bool {
    let signatures = indices.map(fun (index: Int): Crypto.KeyListSignature {
        return Crypto.KeyListSignature(keyIndex: index, signature: signature())
    })
    return list.verify(signatureSet: signatures, signedData: "sample".utf8, domainSeparationTag: "")
}

fun main() {
    let list = Crypto.KeyList()
    list.add(key(), hashAlgorithm: HashAlgorithm.SHA2_256, weight: 0.5)
    list.add(key(), hashAlgorithm: HashAlgorithm.SHA2_256, weight: 0.5)
    log(accepts(list, [1, 0])) //> true
    log(accepts(list, [0])) //> false
    log(accepts(list, [0, 0])) //> false
    log(accepts(list, [0, 1, 2])) //> false
    list.revoke(keyIndex: 1)
    log(accepts(list, [0, 1])) //> false
}

//=== a classic key list expects the user tag
//@ edition classic
fun main(): Bool {
    let list = Crypto.KeyList()
    list.add(key(), hashAlgorithm: HashAlgorithm.SHA2_256, weight: 1.0)
    let untagged = Crypto.KeyListSignature(keyIndex: 0, signature: signature())
    return list.verify(signatureSet: [untagged], signedData: "sample".utf8) //> false
}
