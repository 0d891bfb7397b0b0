//! The twins of the ten small kernels.

use ethnum::U256;
use indexmap::IndexMap;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

use super::{ONE, fixed_mul, next};

pub fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

pub fn collatz(last: u64) -> u64 {
    let mut steps = 0;
    for mut x in 1..=last {
        while x != 1 {
            x = if x % 2 == 0 { x / 2 } else { x * 3 + 1 };
            steps += 1;
        }
    }
    steps
}

pub fn sieve(n: usize) -> usize {
    let mut composite = Vec::new();
    while composite.len() < n {
        composite.push(false);
    }
    let mut primes = 0;
    for i in 2..n {
        if !composite[i] {
            primes += 1;
            let mut multiple = i * i;
            while multiple < n {
                composite[multiple] = true;
                multiple += i;
            }
        }
    }
    primes
}

fn sink(items: &mut [i64], mut parent: usize, end: usize) {
    while parent * 2 + 1 < end {
        let mut child = parent * 2 + 1;
        if child + 1 < end && items[child] < items[child + 1] {
            child += 1;
        }
        if items[parent] >= items[child] {
            return;
        }
        items.swap(parent, child);
        parent = child;
    }
}

pub fn heapsort(n: usize) -> i64 {
    let mut seed = 1;
    let mut items: Vec<i64> = (0..n).map(|_| next(&mut seed)).collect();
    for start in (0..n / 2).rev() {
        sink(&mut items, start, n);
    }
    for end in (1..n).rev() {
        items.swap(0, end);
        sink(&mut items, 0, end);
    }
    items
        .iter()
        .fold(0, |checksum, item| (checksum * 31 + item) % 1_000_000_007)
}

struct Node([Option<Box<Node>>; 2]);

impl Node {
    fn size(&self) -> i64 {
        1 + self
            .0
            .iter()
            .flatten()
            .map(|child| child.size())
            .sum::<i64>()
    }
}

fn grow(depth: i64) -> Box<Node> {
    let child = || (depth > 0).then(|| grow(depth - 1));
    Box::new(Node([child(), child()]))
}

pub fn trees(n: i64) -> i64 {
    (0..n).map(|round| grow(6 + round % 5).size()).sum()
}

pub fn tally(n: i64) -> u64 {
    let mut counts = IndexMap::<u64, u64, FxBuildHasher>::default();
    let mut seed = 1;
    for _ in 0..n {
        *counts.entry(next(&mut seed) as u64 % 50_000).or_default() += 1;
    }
    counts.iter().map(|(key, count)| key * count).sum()
}

pub fn labels(n: i64) -> usize {
    let mut seen = IndexMap::<String, i64, FxBuildHasher>::default();
    let mut characters = 0;
    for i in 0..n {
        let label = format!("series-{}/item-{}", i % 97, i % 101);
        characters += label.chars().count();
        seen.insert(label, i);
    }
    characters + seen.len()
}

pub fn modpow(n: i64) -> BigInt {
    let prime: BigInt = (BigInt::from(1) << 255) - 19;
    let mut sum = BigInt::ZERO;
    for i in 0..n {
        let (mut product, mut square) = (BigInt::from(1), BigInt::from(i + 2));
        let mut rest: BigInt = &prime - 2;
        while rest > BigInt::ZERO {
            if &rest % 2 == BigInt::from(1) {
                product = product * &square % &prime;
            }
            square = &square * &square % &prime;
            rest /= 2;
        }
        sum = (sum + product) % &prime;
    }
    sum % 1_000_000_007
}

pub fn swap(n: u64) -> u64 {
    let scale = U256::new(1_000_000_000_000_000_000);
    let (mut reserve_in, mut reserve_out) = (scale * 5_000_000, scale * 9_000_000);
    for i in 0..n {
        let offered = fixed_mul((i % 1000 + 1) * ONE, ONE * 5 / 4);
        let after_fee = offered - fixed_mul(offered, ONE * 3 / 1000);
        let amount_in = U256::from(fixed_mul(after_fee, 1000 * ONE) / ONE) * scale / 1000;
        let grown = reserve_in + amount_in;
        let amount_out = reserve_out.checked_mul(amount_in).expect("overflow") / grown;
        (reserve_in, reserve_out) = (reserve_out - amount_out, grown);
    }
    (reserve_in / scale).as_u64() + (reserve_out / scale).as_u64()
}

struct Vault {
    balance: u64,
}

trait Holder {
    fn balance(&self) -> u64;
    fn withdraw(&mut self, amount: u64) -> Box<Vault>;
    fn deposit(&mut self, from: Box<Vault>);
}

impl Holder for Vault {
    fn balance(&self) -> u64 {
        self.balance
    }

    fn withdraw(&mut self, amount: u64) -> Box<Vault> {
        assert!(amount <= self.balance, "insufficient funds");
        self.balance -= amount;
        Box::new(Vault { balance: amount })
    }

    fn deposit(&mut self, from: Box<Vault>) {
        self.balance += from.balance;
    }
}

pub fn vaults(n: i64) -> String {
    let vault = || {
        Box::new(Vault {
            balance: 1_000_000 * ONE,
        }) as Box<dyn Holder>
    };
    let mut vaults: Vec<_> = std::hint::black_box((0..64).map(|_| vault()).collect());
    let mut seed = 1;
    for _ in 0..n {
        let pick = next(&mut seed) as usize;
        let funds = vaults[pick % 64].withdraw(ONE / 4);
        vaults[pick / 64 % 64].deposit(funds);
    }
    let balance = vaults[0].balance();
    format!("{}.{:08}", balance / ONE, balance % ONE)
}
