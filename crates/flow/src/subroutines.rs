//! Which GOSUBs each RETURN can go back to.
//!
//! Subroutines fall into one another and share their RETURNs. Those that share any step form one group, which takes
//! a single walk to find, and a RETURN can go back to any GOSUB into its group.

use basicc_hir::{Program, StepId};
use index_vec::{IndexVec, define_index_type, index_vec};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Effort, gosub_target, reachable, successors};

define_index_type! { pub struct Group = u32; }

pub struct Subroutines {
    groups: IndexVec<StepId, Option<Group>>,
    callees: FxHashMap<Group, FxHashSet<Group>>,
}

impl Subroutines {
    pub(crate) fn of(program: &Program, effort: Effort) -> Self {
        if effort == Effort::None {
            return Self {
                groups: index_vec![Some(Group::new(0)); program.steps.len()],
                callees: FxHashMap::default(),
            };
        }
        let entries: Vec<_> = program.steps.indices().filter_map(|step| gosub_target(program, step)).collect();
        let mut merged = UnionFind::new(entries.len());
        let mut first_entry: IndexVec<StepId, Option<usize>> = index_vec![None; program.steps.len()];
        for (entry, &start) in entries.iter().enumerate() {
            // A NEXT goes back only to a FOR of its own subroutine, which the walk has already passed.
            let mut stack = vec![start];
            while let Some(step) = stack.pop() {
                match first_entry[step] {
                    Some(earlier) => _ = merged.union(entry, earlier),
                    None => {
                        first_entry[step] = Some(entry);
                        stack.extend(successors(program, step));
                    }
                }
            }
        }
        let groups: IndexVec<StepId, _> =
            first_entry.iter().map(|entry| Some(Group::new(merged.find((*entry)?)))).collect();
        let mut callees = FxHashMap::<_, FxHashSet<_>>::default();
        for (step, &group) in groups.iter_enumerated() {
            if let (Some(caller), Some(target)) = (group, gosub_target(program, step)) {
                callees.entry(caller).or_default().extend(groups[target]);
            }
        }
        Self { groups, callees }
    }

    /// The group that a step belongs to, if it can run inside a GOSUB.
    pub fn group(&self, step: StepId) -> Option<Group> {
        self.groups[step]
    }

    /// Only where the groups are proven.
    pub fn calls_itself(&self, group: Group) -> bool {
        self.callees.get(&group).is_some_and(|callees| callees.contains(&group))
    }

    /// The groups that can run during a GOSUB into `group`.
    pub(crate) fn run_during(&self, group: Group) -> impl Iterator<Item = Group> {
        reachable(group, |caller| self.callees.get(&caller).into_iter().flatten().copied())
    }
}
