//! A graph of states, numbered from 0 in the order found, whose edges are firings.

use std::collections::VecDeque;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub transition: u32,
    pub target: u32,
}

/// Built a node at a time: its edges, then [`Graph::close_node`].
#[derive(Default)]
pub struct Graph {
    edges: Vec<Edge>,
    /// Where each node's edges end.
    ends: Vec<usize>,
}

/// Of a graph with n nodes: 1 if each is a step from every other, 0 if none leads anywhere.
pub struct Compactness {
    /// The sum of shortest distances over ordered pairs, counting n where there is no path.
    pub distances: u64,
    /// None for a single node.
    pub value: Option<f64>,
}

impl Graph {
    pub fn add_edge(&mut self, transition: usize, target: usize) {
        self.edges.push(Edge { transition: transition as u32, target: target as u32 });
    }

    pub fn close_node(&mut self) {
        self.ends.push(self.edges.len());
    }

    pub fn node_count(&self) -> usize {
        self.ends.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The graph's size, with what [`Graph::components`] will need.
    pub fn bytes(&self) -> usize {
        self.edges.len() * size_of::<Edge>() + self.ends.len() * 32
    }

    pub fn edges(&self, node: usize) -> &[Edge] {
        &self.edges[node.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[node]]
    }

    /// For each transition, whether an edge has it.
    pub fn fired(&self, transitions: usize) -> Vec<bool> {
        let mut fired = vec![false; transitions];
        for edge in &self.edges {
            fired[edge.transition as usize] = true;
        }
        fired
    }

    /// A shortest sequence of transitions from node 0, in a graph that was built breadth first.
    pub fn path_to(&self, mut node: usize) -> Vec<usize> {
        let mut arrivals = vec![None; node + 1];
        for source in 0..node {
            for edge in self.edges(source).iter().filter(|edge| edge.target as usize <= node) {
                arrivals[edge.target as usize].get_or_insert((source, edge.transition as usize));
            }
        }
        let mut path = Vec::new();
        while let Some((source, transition)) = arrivals[node].filter(|_| node > 0) {
            path.push(transition);
            node = source;
        }
        path.reverse();
        path
    }

    /// Visits each strongly connected component after all that it leads to, with its members and a
    /// test of membership. Tarjan's algorithm, without recursion, as paths can be millions long.
    pub fn components(&self, mut visit: impl FnMut(&[u32], &dyn Fn(u32) -> bool)) {
        const UNSEEN: u32 = 0;
        const DONE: u32 = u32::MAX;
        // For a node on the stack, the lowest position there that it reaches, counted from 1.
        let mut low = vec![UNSEEN; self.node_count()];
        let mut stack = Vec::new();
        for root in 0..self.node_count() as u32 {
            if low[root as usize] != UNSEEN {
                continue;
            }
            stack.push(root);
            low[root as usize] = 1;
            let mut path = vec![(root, 1, 0)];
            while let Some((node, position, next_edge)) = path.last_mut() {
                let node = *node as usize;
                if let Some(&Edge { target, .. }) = self.edges(node).get(*next_edge as usize) {
                    if low[target as usize] == UNSEEN {
                        stack.push(target);
                        low[target as usize] = stack.len() as u32;
                        path.push((target, stack.len() as u32, 0_u32));
                    } else {
                        low[node] = low[node].min(low[target as usize]);
                        *next_edge += 1;
                    }
                    continue;
                }
                if low[node] == *position {
                    let first = *position as usize - 1;
                    visit(&stack[first..], &|other| (low[node]..DONE).contains(&low[other as usize]));
                    stack.drain(first..).for_each(|member| low[member as usize] = DONE);
                }
                path.pop();
            }
        }
    }

    pub fn compactness(&self) -> Compactness {
        let n = self.node_count() as u64;
        let distances = (0..self.node_count()).map(|source| self.distances_from(source)).sum();
        let (least, most) = (n * n - n, (n * n - n) * n);
        Compactness { distances, value: (n > 1).then(|| (most - distances) as f64 / (most - least) as f64) }
    }

    fn distances_from(&self, source: usize) -> u64 {
        let no_path = self.node_count() as u64;
        let mut distances = vec![no_path; self.node_count()];
        distances[source] = 0;
        let mut queue = VecDeque::from([source]);
        while let Some(node) = queue.pop_front() {
            for target in self.edges(node).iter().map(|edge| edge.target as usize) {
                if distances[target] == no_path {
                    distances[target] = distances[node] + 1;
                    queue.push_back(target);
                }
            }
        }
        distances.iter().sum()
    }
}
