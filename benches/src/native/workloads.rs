//! The twins of the kernels that are shaped more like applications.

use std::cell::Cell;
use std::collections::VecDeque;
use std::hint::black_box;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{ONE, fixed_mul, next};

type Map<V> = IndexMap<u64, V, FxBuildHasher>;

pub fn matrix(n: usize) -> i64 {
    let filled = |step: usize| -> Vec<Vec<i64>> {
        let row = |i: usize| (0..n).map(|j| ((i * step + j) % 100) as i64).collect();
        (0..n).map(row).collect()
    };
    let (left, right, mut product) = (filled(3), filled(7), filled(0));
    for i in 0..n {
        for j in 0..n {
            product[i][j] = (0..n).map(|k| left[i][k] * right[k][j]).sum();
        }
    }
    let cells = product.iter().flatten();
    cells.fold(0, |checksum, cell| (checksum * 31 + cell) % 1_000_000_007)
}

pub fn closures(n: i64) -> i64 {
    let calls = Cell::new(0);
    let mut stages: Vec<Box<dyn Fn(i64) -> i64>> = vec![Box::new(|x| {
        calls.set(calls.get() + 1);
        x + calls.get() % 7
    })];
    for position in 1..8 {
        let factor = position * 2 + 1;
        stages.push(match position % 2 {
            0 => Box::new(move |x| x * factor % 1_000_003),
            _ => Box::new(move |x| x + factor),
        });
    }
    let stages = black_box(stages);
    let total: i64 = (0..n)
        .map(|i| stages.iter().fold(i, |x, stage| stage(x)))
        .sum();
    total + calls.get()
}

struct Order {
    trader: u64,
    price: u64,
    amount: u64,
}

#[derive(Default)]
struct Book {
    bids: VecDeque<Order>,
    asks: VecDeque<Order>,
    earned: Map<u64>,
    trades: u64,
}

impl Book {
    fn place(side: &mut VecDeque<Order>, order: Order, goes_before: fn(&u64, &u64) -> bool) {
        let mut at = side.len();
        while at > 0 && goes_before(&side[at - 1].price, &order.price) {
            at -= 1;
        }
        side.insert(at, order);
    }

    fn settle(&mut self) {
        while let (Some(bid), Some(ask)) = (self.bids.back_mut(), self.asks.back_mut())
            && bid.price >= ask.price
        {
            let amount = bid.amount.min(ask.amount);
            *self.earned.entry(ask.trader).or_default() += fixed_mul(amount, ask.price);
            self.trades += 1;
            bid.amount -= amount;
            ask.amount -= amount;
            self.bids.pop_back_if(|bid| bid.amount == 0);
            self.asks.pop_back_if(|ask| ask.amount == 0);
        }
        for side in [&mut self.bids, &mut self.asks] {
            if side.len() > 32 {
                side.pop_front();
            }
        }
    }
}

pub fn orders(n: i64) -> u64 {
    let mut book = Book::default();
    let mut seed = 1;
    for _ in 0..n {
        let pick = next(&mut seed) as u64;
        let order = Order {
            trader: pick / 21 % 100,
            price: (90 + pick % 21) * ONE,
            amount: (1 + pick / 2100 % 9) * ONE,
        };
        match pick / 18900 % 2 {
            0 => Book::place(&mut book.bids, order, u64::ge),
            _ => Book::place(&mut book.asks, order, u64::le),
        }
        book.settle();
    }
    book.trades + book.earned.values().map(|earned| earned / ONE).sum::<u64>()
}

struct Token {
    id: u64,
    name: String,
}

pub fn minting(n: u64) -> usize {
    let (mut minted, mut sold) = (Map::<Box<Token>>::default(), Map::default());
    let mut letters = 0;
    for id in 0..n {
        let name = format!("No. {id}");
        assert!(minted.insert(id, Box::new(Token { id, name })).is_none());
        if id >= 1000 {
            let token = minted.swap_remove(&(id - 1000)).expect("no such token");
            if let Some(burned) = sold.insert(token.id % 1000, token) {
                letters += burned.name.chars().count();
            }
        }
    }
    letters + minted.len() + sold.len()
}

trait Shape {
    fn area(&self, scale: i64) -> i64;
}

struct Square(i64);
struct Rectangle(i64, i64);
struct Triangle(i64, i64);
struct Circle(i64);

impl Shape for Square {
    fn area(&self, scale: i64) -> i64 {
        self.0 * self.0 * scale
    }
}

impl Shape for Rectangle {
    fn area(&self, scale: i64) -> i64 {
        self.0 * self.1 * scale
    }
}

impl Shape for Triangle {
    fn area(&self, scale: i64) -> i64 {
        self.0 * self.1 * scale / 2
    }
}

impl Shape for Circle {
    fn area(&self, scale: i64) -> i64 {
        self.0 * self.0 * scale * 355 / 113
    }
}

pub fn shapes(n: i64) -> i64 {
    let mut seed = 1;
    let shape = |_| -> Box<dyn Shape> {
        let pick = next(&mut seed);
        let size = pick / 4 % 50;
        match pick % 4 {
            0 => Box::new(Square(size)),
            1 => Box::new(Rectangle(size, size + 3)),
            2 => Box::new(Triangle(size, size + 5)),
            _ => Box::new(Circle(size)),
        }
    };
    let shapes: Vec<_> = black_box((0..1000).map(shape).collect());
    let areas = |round: i64| shapes.iter().map(move |shape| shape.area(round % 10));
    (0..n).flat_map(areas).sum()
}

pub fn hashing(n: usize) -> u64 {
    let mut bytes: Vec<u8> = (0..4096).map(|index| (index * 31 % 256) as u8).collect();
    let mut hash: u64 = 14_695_981_039_346_656_037;
    for round in 0..n {
        let absorb =
            |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(1_099_511_628_211);
        hash = bytes.iter().fold(hash.rotate_left(13), absorb);
        bytes[round % 4096] = hash as u8;
    }
    hash
}
