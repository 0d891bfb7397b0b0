//! Hashes and signatures as Flow parameterizes them. The mathematics is borrowed.

use k256::ecdsa::signature::hazmat::PrehashVerifier;
use sha2::{Digest, Sha256, Sha384};
use tiny_keccak::{Hasher, Keccak, Kmac, Sha3};

/// A domain tag is padded with zeros to this length.
const TAG_LENGTH: usize = 32;
const KMAC_OUTPUT_LENGTH: usize = 128;
const KMAC_SUITE: &str = "BLS_SIG_BLS12381G1_XOF:KMAC128_SSWU_RO_POP_";

/// The cases of Cadence's `HashAlgorithm`, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum HashAlgorithm {
    Sha2_256,
    Sha2_384,
    Sha3_256,
    Sha3_384,
    Kmac128,
    Keccak256,
}

/// The cases of Cadence's `SignatureAlgorithm`, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SignatureAlgorithm {
    P256,
    Secp256k1,
    Bls,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum CryptoError {
    #[error("a domain separation tag cannot be longer than {TAG_LENGTH} bytes")]
    LongTag,
    #[error("invalid public key: it is not 64 bytes that name a point on its curve")]
    InvalidKey,
    #[error("ECDSA signatures need the hash algorithm SHA2_256, SHA3_256 or KECCAK_256")]
    UnsuitableHash,
    #[error("BLS keys and signatures are not supported by Mosso")]
    Bls,
}

impl HashAlgorithm {
    pub(super) const ALL: [Self; 6] = [
        Self::Sha2_256,
        Self::Sha2_384,
        Self::Sha3_256,
        Self::Sha3_384,
        Self::Kmac128,
        Self::Keccak256,
    ];

    /// Hashes `data` in the domain that `tag` names; the empty tag adds nothing.
    pub(super) fn hash(self, data: &[u8], tag: &str) -> Result<Vec<u8>, CryptoError> {
        let mut padded = [0; TAG_LENGTH];
        let prefix: &[u8] = match tag.len() {
            length if length == 0 || self == Self::Kmac128 => &[],
            length if length > TAG_LENGTH => return Err(CryptoError::LongTag),
            length => {
                padded[..length].copy_from_slice(tag.as_bytes());
                &padded
            }
        };
        let parts = [prefix, data];
        Ok(match self {
            Self::Sha2_256 => digest::<Sha256>(parts),
            Self::Sha2_384 => digest::<Sha384>(parts),
            Self::Sha3_256 => sponge(Sha3::v256(), parts, 32),
            Self::Sha3_384 => sponge(Sha3::v384(), parts, 48),
            Self::Keccak256 => sponge(Keccak::v256(), parts, 32),
            Self::Kmac128 => {
                let key = [tag, KMAC_SUITE].concat();
                let kmac = Kmac::v128(key.as_bytes(), b"H2C");
                sponge(kmac, parts, KMAC_OUTPUT_LENGTH)
            }
        })
    }
}

pub(super) fn sha3_256(data: &[u8]) -> Vec<u8> {
    sponge(Sha3::v256(), [&[], data], 32)
}

fn digest<D: Digest>([prefix, data]: [&[u8]; 2]) -> Vec<u8> {
    let hasher = D::new().chain_update(prefix).chain_update(data);
    hasher.finalize().to_vec()
}

fn sponge(mut hasher: impl Hasher, parts: [&[u8]; 2], length: usize) -> Vec<u8> {
    parts.into_iter().for_each(|part| hasher.update(part));
    let mut output = vec![0; length];
    hasher.finalize(&mut output);
    output
}

/// An ECDSA key that is known to lie on its curve.
pub(super) enum VerifyingKey {
    P256(p256::ecdsa::VerifyingKey),
    Secp256k1(k256::ecdsa::VerifyingKey),
}

impl SignatureAlgorithm {
    pub(super) const ALL: [Self; 3] = [Self::P256, Self::Secp256k1, Self::Bls];

    /// Reads a key given as its two coordinates, big-endian.
    pub(super) fn key(self, coordinates: &[u8]) -> Result<VerifyingKey, CryptoError> {
        const UNCOMPRESSED: u8 = 4;
        let point = [&[UNCOMPRESSED], coordinates].concat();
        let key = match self {
            Self::P256 => {
                p256::ecdsa::VerifyingKey::from_sec1_bytes(&point).map(VerifyingKey::P256)
            }
            Self::Secp256k1 => {
                k256::ecdsa::VerifyingKey::from_sec1_bytes(&point).map(VerifyingKey::Secp256k1)
            }
            Self::Bls => return Err(CryptoError::Bls),
        };
        key.map_err(|_| CryptoError::InvalidKey)
    }
}

impl VerifyingKey {
    /// Checks a signature given as `r` and `s`, big-endian. A malformed one is merely wrong.
    pub(super) fn verify(
        &self,
        signature: &[u8],
        data: &[u8],
        tag: &str,
        algorithm: HashAlgorithm,
    ) -> Result<bool, CryptoError> {
        use HashAlgorithm::{Keccak256, Sha2_256, Sha3_256};
        if !matches!(algorithm, Sha2_256 | Sha3_256 | Keccak256) {
            return Err(CryptoError::UnsuitableHash);
        }
        let hash = algorithm.hash(data, tag)?;
        let verdict = match self {
            Self::P256(key) => p256::ecdsa::Signature::from_slice(signature)
                .and_then(|signature| key.verify_prehash(&hash, &signature)),
            // The crate takes only the lower of the two values of `s`; Flow takes both.
            Self::Secp256k1(key) => k256::ecdsa::Signature::from_slice(signature)
                .map(|signature| signature.normalize_s().unwrap_or(signature))
                .and_then(|signature| key.verify_prehash(&hash, &signature)),
        };
        Ok(verdict.is_ok())
    }
}

#[cfg(test)]
mod tests {
    use super::HashAlgorithm::*;
    use super::*;

    fn bytes(parts: &[&str]) -> Vec<u8> {
        hex::decode(parts.concat()).unwrap()
    }

    /// The examples of FIPS 180-4 and FIPS 202, and the original Keccak padding.
    #[test]
    fn hashes_match_published_digests() {
        let digest = |algorithm: HashAlgorithm| algorithm.hash(b"abc", "").unwrap();
        let sha2_256 = ["ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"];
        let sha3_256 = ["3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532"];
        let keccak = ["4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45"];
        let sha2_384 = [
            "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded163",
            "1a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7",
        ];
        let sha3_384 = [
            "ec01498288516fc926459f58e2c6ad8df9b473cb0fc08c25",
            "96da7cf0e49be4b298d88cea927ac7f539f1edf228376d25",
        ];
        assert_eq!(digest(Sha2_256), bytes(&sha2_256));
        assert_eq!(digest(Sha2_384), bytes(&sha2_384));
        assert_eq!(digest(Sha3_256), bytes(&sha3_256));
        assert_eq!(digest(Sha3_384), bytes(&sha3_384));
        assert_eq!(digest(Keccak256), bytes(&keccak));
    }

    /// NIST's first KMAC sample, then Flow's parameters as OpenSSL computes them.
    #[test]
    fn kmac_matches_other_implementations() {
        let key: Vec<u8> = (0x40..0x60).collect();
        let sample = sponge(Kmac::v128(&key, b""), [&[], &[0, 1, 2, 3]], 32);
        let expected = ["e5780b0d3ea6f7d3a429c5706aa43a00fadbd7d49628839e3187243f456ee14e"];
        assert_eq!(sample, bytes(&expected));
        let expected = [
            "e9c3f36d370b9e1513e9901f3ac0a882750b9ba7bd3a42b7201c0ed3287f2ed3",
            "84329544373b48da9623c218a95c43e8ab262fbec61b250541f6c9623a372e7c",
            "663fa407feb303c51ac8d2cee16d7c22a2c50b05bc38c58e9adeaeacac0d045b",
            "947b496bc65c70b0b120fa23d054022e4e003237cc1f4815f75e90a462d6c74a",
        ];
        assert_eq!(Kmac128.hash(b"abc", "tag"), Ok(bytes(&expected)));
    }

    #[test]
    fn a_tag_is_a_padded_prefix() {
        let message = [&b"tag"[..], &[0; 29], b"abc"].concat();
        assert_eq!(Sha3_256.hash(b"abc", "tag"), Sha3_256.hash(&message, ""));
        assert!(Sha2_256.hash(b"", &"t".repeat(32)).is_ok());
        assert_eq!(
            Sha2_256.hash(b"", &"t".repeat(33)),
            Err(CryptoError::LongTag)
        );
    }

    /// RFC 6979, appendix A.2.5.
    #[test]
    fn p256_accepts_a_published_signature_and_no_other() {
        let key = SignatureAlgorithm::P256.key(&bytes(&[
            "60fed4ba255a9d31c961eb74c6356d68c049b8923b61fa6ce669622e60f29fb6",
            "7903fe1008b8bc99a41ae9e95628bc64f2f1b20c2d7e9f5177a3c294d4462299",
        ]));
        let key = key.unwrap();
        let signature = bytes(&[
            "efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716",
            "f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8",
        ]);
        assert_eq!(key.verify(&signature, b"sample", "", Sha2_256), Ok(true));
        assert_eq!(key.verify(&signature, b"simple", "", Sha2_256), Ok(false));
        assert_eq!(key.verify(&signature, b"sample", "x", Sha2_256), Ok(false));
        assert_eq!(key.verify(&signature, b"sample", "", Sha3_256), Ok(false));
        assert_eq!(key.verify(&[0; 64], b"sample", "", Sha2_256), Ok(false));
        assert_eq!(key.verify(&[], b"sample", "", Sha2_256), Ok(false));
        let unsuitable = key.verify(&signature, b"sample", "", Sha2_384);
        assert_eq!(unsuitable, Err(CryptoError::UnsuitableHash));
    }

    /// Maarten Bodewes's vector, and the same signature with `s` negated.
    #[test]
    fn secp256k1_accepts_both_forms_of_a_published_signature() {
        let key = SignatureAlgorithm::Secp256k1.key(&bytes(&[
            "779dd197a5df977ed2cf6cb31d82d43328b790dc6b3b7d4437a427bd5847dfcd",
            "e94b724a555b6d017bb7607c3e3281daf5b1699d6ef4124975c9237b917d426f",
        ]));
        let key = key.unwrap();
        let message = b"Maarten Bodewes generated this test vector on 2016-11-08";
        let r = "241097efbf8b63bf145c8961dbdf10c310efbb3b2676bbc0f8b08505c9e2f795";
        for s in [
            "021006b7838609339e8b415a7f9acb1b661828131aef1ecbc7955dfb01f3ca0e",
            "fdeff9487c79f6cc6174bea5806534e35496b4d39459816ff83d0091ce427733",
        ] {
            assert_eq!(key.verify(&bytes(&[r, s]), message, "", Sha2_256), Ok(true));
            assert_eq!(
                key.verify(&bytes(&[s, r]), message, "", Sha2_256),
                Ok(false)
            );
        }
    }

    #[test]
    fn keys_off_the_curve_are_refused() {
        for algorithm in [SignatureAlgorithm::P256, SignatureAlgorithm::Secp256k1] {
            for coordinates in [&[][..], &[0; 64], &[1; 64], &[2; 32]] {
                assert_eq!(
                    algorithm.key(coordinates).err(),
                    Some(CryptoError::InvalidKey)
                );
            }
        }
    }
}
