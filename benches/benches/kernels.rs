//! Each kernel at its small size, on both engines beside its twin. The times include parsing,
//! checking and compiling.

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use mosso::Mode;
use mosso_benches::KERNELS;

fn kernels(criterion: &mut Criterion) {
    for kernel in KERNELS {
        let mut group = criterion.benchmark_group(kernel.name);
        group
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200));
        group.measurement_time(Duration::from_secs(1));
        group.bench_function("native", |bencher| {
            bencher.iter(|| kernel.run_twin(kernel.small))
        });
        for (name, mode) in [("jit", Mode::Jit), ("interp", Mode::Interpreter)] {
            group.bench_function(name, |bencher| {
                bencher.iter(|| kernel.run(mode, kernel.small))
            });
        }
        group.finish();
    }
}

criterion_group!(benches, kernels);
criterion_main!(benches);
