/// Hashing, and lists of weighted keys for checking several signatures at once.
access(all) contract Crypto {

    access(all) fun hash(_ data: [UInt8], algorithm: HashAlgorithm): [UInt8] {
        return algorithm.hashWithTag(data, tag: "")
    }

    access(all) fun hashWithTag(_ data: [UInt8], tag: String, algorithm: HashAlgorithm): [UInt8] {
        return algorithm.hashWithTag(data, tag: tag)
    }

    /// A signature, and the position in a `KeyList` of the key that made it.
    access(all) struct KeyListSignature {
        access(all) let keyIndex: Int
        access(all) let signature: [UInt8]

        init(keyIndex: Int, signature: [UInt8]) {
            self.signature = signature
            self.keyIndex = keyIndex
        }
    }

    access(all) struct KeyListEntry {
        access(all) let keyIndex: Int
        access(all) let publicKey: PublicKey
        access(all) let hashAlgorithm: HashAlgorithm
        access(all) let weight: UFix64
        access(all) let isRevoked: Bool

        init(keyIndex: Int, publicKey: PublicKey, hashAlgorithm: HashAlgorithm, weight: UFix64, isRevoked: Bool) {
            self.isRevoked = isRevoked
            self.weight = weight
            self.hashAlgorithm = hashAlgorithm
            self.publicKey = publicKey
            self.keyIndex = keyIndex
        }
    }

    access(all) struct KeyList {
        access(self) let entries: [KeyListEntry]

        init() {
            self.entries = []
        }

        access(all) fun get(keyIndex: Int): KeyListEntry? {
            return keyIndex < self.entries.length ? self.entries[keyIndex] : nil
        }

        access(all) fun add(_ publicKey: PublicKey, hashAlgorithm: HashAlgorithm, weight: UFix64): KeyListEntry {
            self.entries.append(KeyListEntry(
                keyIndex: self.entries.length,
                publicKey: publicKey,
                hashAlgorithm: hashAlgorithm,
                weight: weight,
                isRevoked: false
            ))
            return self.entries[self.entries.length - 1]
        }

        /// The key keeps its place, so that the indices of the others stay as they are.
        access(all) fun revoke(keyIndex: Int) {
            if let key = self.get(keyIndex: keyIndex) {
                self.entries[keyIndex] = KeyListEntry(
                    keyIndex: keyIndex,
                    publicKey: key.publicKey,
                    hashAlgorithm: key.hashAlgorithm,
                    weight: key.weight,
                    isRevoked: true
                )
            }
        }

        /// Whether all signatures are good, each by another live key, and the keys weigh 1.0 or more.
        access(all) fun verify(signatureSet: [KeyListSignature], signedData: [UInt8]$TAG_PARAMETER): Bool {
            let unused: {Int: KeyListEntry} = {}
            for key in self.entries {
                if !key.isRevoked {
                    unused[key.keyIndex] = key
                }
            }
            var total = 0.0
            for claim in signatureSet {
                let key = unused.remove(key: claim.keyIndex)
                let isGood = key != nil && key!.publicKey.verify(
                    signature: claim.signature,
                    signedData: signedData,
                    domainSeparationTag: $TAG_ARGUMENT,
                    hashAlgorithm: key!.hashAlgorithm
                )
                if !isGood {
                    return false
                }
                total = total + key!.weight
            }
            return total >= 1.0
        }
    }
}
