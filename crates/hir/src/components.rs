//! Strongly connected components, by Kosaraju's algorithm.

/// The components of the graph in which vertex `v` uses `uses[v]`, each after those that it uses.
///
/// Which open family instances a kind can see depends on the order of unrelated components. This
/// order is the one that GHC arrives at.
pub(crate) fn components(uses: &[Vec<usize>]) -> Vec<Vec<usize>> {
    if uses.iter().all(Vec::is_empty) {
        return (0..uses.len()).map(|vertex| vec![vertex]).collect();
    }
    let mut users = vec![Vec::new(); uses.len()];
    for (user, used) in uses.iter().enumerate() {
        used.iter().for_each(|&used| users[used].push(user));
    }
    let mut order = Vec::with_capacity(uses.len());
    let mut search = Search { edges: &users, seen: vec![false; uses.len()], path: Vec::new() };
    (0..uses.len()).rev().for_each(|root| search.postorder(root, &mut order));

    search.edges = uses;
    search.seen.fill(false);
    let found = order.into_iter().rev().map(|root| {
        let mut component = Vec::new();
        search.postorder(root, &mut component);
        component.sort_unstable();
        component
    });
    found.filter(|component| !component.is_empty()).collect()
}

/// Whether one of the [`components`] of `uses` is a cycle, as against a lone vertex.
pub(crate) fn is_cycle(uses: &[Vec<usize>], component: &[usize]) -> bool {
    component.len() > 1 || uses[component[0]].contains(&component[0])
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    seen: Vec<bool>,
    /// The vertices being visited, each with how many of its edges have been followed.
    path: Vec<(usize, usize)>,
}

impl Search<'_> {
    fn enter(&mut self, vertex: usize) {
        if !std::mem::replace(&mut self.seen[vertex], true) {
            self.path.push((vertex, 0));
        }
    }

    fn postorder(&mut self, root: usize, out: &mut Vec<usize>) {
        self.enter(root);
        while let Some((vertex, followed)) = self.path.pop() {
            match self.edges[vertex].get(followed) {
                Some(&next) => {
                    self.path.push((vertex, followed + 1));
                    self.enter(next);
                }
                None => out.push(vertex),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cycle_comes_after_what_it_uses_and_before_its_users() {
        let uses = [vec![1], vec![2], vec![1, 3], vec![]];
        assert_eq!(super::components(&uses), [vec![3], vec![1, 2], vec![0]]);
    }
}
