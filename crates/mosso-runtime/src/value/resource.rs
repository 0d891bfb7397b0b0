//! The life of a resource: who owns it, who watches it, and whether it has been destroyed.
//!
//! Whatever must notice a move remembers the resource's generation and marks it, and all of its
//! ancestors, as observed. A move then looks only into what is marked, so it takes constant time
//! unless something watches.

use smallvec::SmallVec;

use super::layout::{GENERATION_MASK, flag};
use super::{Object, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Life {
    Alive,
    /// Its destructor is running.
    Destroying,
    Destroyed,
}

impl Value {
    /// Notes that the value has been moved, which ends the validity of whatever watches it or a
    /// resource inside it.
    #[inline]
    pub fn note_move(&self) {
        if let Some(object) = self.as_object()
            && object.is_observed()
        {
            object.invalidate();
        }
    }
}

impl Object<'_> {
    #[inline]
    pub fn generation(self) -> u32 {
        self.header().generation.get()
    }

    #[inline]
    pub fn is_observed(self) -> bool {
        self.header().has(flag::OBSERVED)
    }

    /// Makes the next move of this resource, or of one that holds it, change its generation.
    /// Returns the generation.
    #[inline]
    pub fn observe(self) -> u32 {
        let mut next = Some(self);
        while let Some(object) = next.filter(|object| !object.is_observed()) {
            object.header().set(flag::OBSERVED, true);
            next = object.parent();
        }
        self.generation()
    }

    /// Changes the generation of this resource and of the observed ones inside it.
    #[inline(never)]
    pub fn invalidate(self) {
        let mut pending = SmallVec::<[Self; 8]>::new();
        self.header().set(flag::OBSERVED, false);
        pending.push(self);
        while let Some(object) = pending.pop() {
            let generation = &object.header().generation;
            generation.set((generation.get() + 1) & GENERATION_MASK);
            object.for_each_nested(|child| {
                if child.is_observed() {
                    child.header().set(flag::OBSERVED, false);
                    pending.push(child);
                }
            });
        }
    }

    #[inline]
    pub fn life(self) -> Life {
        if self.header().has(flag::DESTROYED) {
            Life::Destroyed
        } else if self.header().has(flag::DESTROYING) {
            Life::Destroying
        } else {
            Life::Alive
        }
    }

    #[inline]
    pub fn begin_destruction(self) {
        self.header().set(flag::DESTROYING, true);
    }

    #[inline]
    pub fn finish_destruction(self) {
        if self.is_observed() {
            self.invalidate();
        }
        self.header().set(flag::DESTROYING, false);
        self.header().set(flag::DESTROYED, true);
    }

    /// The address of the account whose storage holds this resource, and the number of
    /// containers in between.
    pub fn owner(self) -> (Option<u64>, usize) {
        // Through a classic reference a resource can come to hold itself, so look out for a
        // cycle: the walk leaves a marker at each power of two, and a cycle returns to it.
        let (mut object, mut marker) = (self, self);
        let mut steps = 0_usize;
        while let Some(parent) = object.parent().filter(|&parent| parent != marker) {
            object = parent;
            steps += 1;
            if steps.is_power_of_two() {
                marker = object;
            }
        }
        (object.as_root().map(|root| root.address()), steps)
    }

    /// Whether this is `ancestor`, or lies anywhere inside it. Takes time in proportion to the
    /// lesser of this one's depth and the other's size.
    #[inline]
    pub fn is_within(self, ancestor: Object<'_>) -> bool {
        const SHALLOW: usize = 16;
        let mut object = self;
        for _ in 0..SHALLOW {
            match object.parent() {
                _ if object == ancestor => return true,
                Some(parent) => object = parent,
                None => return false,
            }
        }
        object.is_deep_within(ancestor)
    }

    /// Each step up is matched by one down. If those run out, the way up is too long.
    #[inline(never)]
    fn is_deep_within(self, ancestor: Object<'_>) -> bool {
        let mut below = vec![ancestor];
        for object in std::iter::successors(Some(self), |object| object.parent()) {
            if object == ancestor {
                return true;
            }
            match below.pop() {
                Some(object) => object.for_each_nested(|child| below.push(child)),
                None => return false,
            }
        }
        false
    }

    /// Restores the link to a resource that this container holds. In a swap within one container,
    /// the second store takes out what the first has just put elsewhere.
    pub fn readopt(self, value: &Value) {
        self.adopt(value);
    }

    /// The container that holds this resource.
    pub fn container(self) -> Option<Value> {
        self.parent().map(Object::to_value)
    }

    /// Good only until a value is next dropped, so it must not leave this module.
    #[inline]
    fn parent(self) -> Option<Self> {
        // SAFETY: a parent is alive for as long as the pointer to it is set.
        (self.head().parent.get()).map(|parent| unsafe { Self::new(parent) })
    }
}
