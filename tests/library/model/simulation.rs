//! A clause set beside a plain list of its clauses, both put through the same random operations.

use std::collections::BTreeMap;

use satsr::{Backward, Clause, ClauseSet, Directions, ErrorKind, Options, Query, Rule, Verdict};

use super::generate::Shape;
use super::mirror::Mirror;
use super::oracle::Truth;
use super::random::Random;
use super::tree::{Lit, build_clause, flatten, show};
use super::verify::{ENGINES, on_each_path};

/// How often each outcome was seen, so that a test can tell that it tested something.
#[derive(Debug, Default)]
pub struct Outcomes {
    pub none: usize,
    pub subsumed: usize,
    pub resolved: usize,
    pub incomplete: usize,
}

pub struct Simulation {
    pub shape: Shape,
    pub outcomes: Outcomes,
    mirror: Mirror,
    directions: Directions,
    answer: Backward,
    /// Recent forward queries, and what their cuts have left, which the checker may remember.
    asked: Vec<(Vec<Lit>, Rule)>,
}

/// One query, but for its direction.
#[derive(Debug)]
struct Question {
    rule: Rule,
    options: Options<'static>,
    is_limited: bool,
    is_flat: bool,
    excluded: Option<u64>,
    hit_limit: Option<usize>,
    /// Ids that are multiples of this are vetoed.
    veto: Option<u64>,
}

/// The right verdicts for each stored clause that a rule applies with.
type Hits = BTreeMap<u64, Vec<Verdict>>;

impl Question {
    fn vetoes(&self, id: u64) -> bool {
        self.veto.is_some_and(|divisor| id.is_multiple_of(divisor))
    }

    /// Runs `ask` with this query. The filter must only ever be shown true simplifications.
    fn pose<T>(&self, options: Options, hits: &Hits, ask: impl FnOnce(&mut Query) -> T) -> T {
        let mut accept = |id, verdict| {
            assert!(hits.get(&id).is_some_and(|right| right.contains(&verdict)), "the filter sees {id}, {verdict:?}");
            !self.vetoes(id)
        };
        let mut query = Query::default().rule(self.rule).options(options);
        if let Some(id) = self.excluded {
            query = query.excluding(id);
        }
        if let Some(hits) = self.hit_limit {
            query = query.at_most(hits);
        }
        if self.veto.is_some() {
            query = query.filter(&mut accept);
        }
        ask(&mut query)
    }
}

impl Simulation {
    pub fn new(shape: Shape, directions: Directions) -> Self {
        let mirror = Mirror::new(shape.store(), |terms| ClauseSet::new(terms, directions));
        Self {
            shape,
            outcomes: Outcomes::default(),
            mirror,
            directions,
            answer: Backward::default(),
            asked: Vec::new(),
        }
    }

    pub fn step(&mut self, random: &mut Random) {
        match random.below(40) {
            0..=11 => self.insert(random),
            12..=19 => self.remove(random),
            20 => self.collect(),
            21 => self.misuse(random),
            _ => self.query(random),
        }
    }

    pub fn insert(&mut self, random: &mut Random) {
        let clause = self.relative(random, 25);
        let id = self.mirror.unused_id(random);
        let is_forward = self.directions == Directions::Forward;
        let Mirror { terms, checker, set, .. } = &mut self.mirror;
        let literals = build_clause(terms, &clause);
        if is_forward && random.percent(50) {
            set.forward(terms, checker, &literals, &mut Query::default()).unwrap();
        } else if !is_forward && random.percent(10) {
            set.backward(terms, checker, &literals, &mut Query::default(), &mut Backward::default()).unwrap();
        }
        match random.percent(50) {
            true => set.insert_with(terms, checker, id, &literals).unwrap(),
            false => set.insert(terms, id, &literals).unwrap(),
        }
        self.mirror.note(id, clause);
    }

    pub fn remove(&mut self, random: &mut Random) {
        self.mirror.remove(random);
    }

    pub fn collect(&mut self) {
        self.mirror.collect();
    }

    fn misuse(&mut self, random: &mut Random) {
        if let Some((id, _)) = self.mirror.any_stored(random) {
            let other = build_clause(&self.mirror.terms, &self.shape.clause(random));
            assert_eq!(
                self.mirror.set.insert(&self.mirror.terms, id, &other).unwrap_err().kind(),
                ErrorKind::DuplicateId
            );
        }
    }

    pub fn query(&mut self, random: &mut Random) {
        match self.directions {
            Directions::Forward => self.forward(random),
            Directions::Both if random.percent(50) => self.forward(random),
            _ => self.backward(random),
        }
    }

    /// With this chance a clause derived from a stored one, else a fresh one.
    fn relative(&self, random: &mut Random, chance: usize) -> Vec<Lit> {
        // Instances of instances would grow without end.
        let is_modest = |clause: &[Lit]| clause.len() <= *self.shape.literals.end() && flatten(clause).len() < 4000;
        match self.mirror.any_stored(random) {
            Some((_, parent)) if random.percent(chance) && is_modest(&parent) => self.shape.derived(random, &parent),
            _ => self.shape.clause(random),
        }
    }

    fn question(&self, random: &mut Random, clause: &[Lit], likely: Option<u64>) -> Question {
        let rule = match random.below(7) {
            0 => Rule::Subsumption,
            3 => Rule::SetSubsumption,
            1 => Rule::Resolution,
            2 if !clause.is_empty() => Rule::ResolutionAt(random.below(clause.len())),
            _ => Rule::Both,
        };
        let engine = if random.percent(70) { ENGINES[0] } else { random.pick(&ENGINES) };
        let is_limited = random.percent(15);
        let budget = if is_limited { 1 << random.below(10) } else { u64::MAX };
        Question {
            rule,
            options: Options::default().engine(engine).budget(budget),
            is_limited,
            is_flat: random.percent(50),
            excluded: likely.filter(|_| random.percent(30)),
            hit_limit: None,
            veto: random.percent(25).then(|| 1 + random.below(3) as u64),
        }
    }

    /// Nothing, if the oracle gives up on a pair.
    fn scan(&self, truth: impl Fn(&[Lit]) -> Option<Truth>) -> Option<Vec<(u64, Truth)>> {
        let all: Option<Vec<_>> = self.mirror.stored.iter().map(|(id, clause)| Some((*id, truth(clause)?))).collect();
        Some(all?.into_iter().filter(|(_, truth)| *truth != Truth::default()).collect())
    }

    fn forward(&mut self, random: &mut Random) {
        let repeat =
            (!self.asked.is_empty() && random.percent(50)).then(|| self.asked[random.below(self.asked.len())].clone());
        let mut main = repeat.as_ref().map_or_else(|| self.relative(random, 75), |(clause, _)| clause.clone());
        random.shuffle(&mut main);
        let Some(truths) = self.scan(|side| Truth::of(side, &main)) else { return };
        let mut question = self.question(random, &main, truths.first().map(|truth| truth.0));
        if let Some((_, rule)) = repeat.filter(|_| random.percent(80)) {
            (question.rule, question.is_flat) = (rule, false);
        }
        let hits = hits(&truths, &question);
        let accepted: Hits = hits.clone().into_iter().filter(|(id, _)| !question.vetoes(*id)).collect();
        let is_subsumed = accepted.values().any(|right| right[0] == Verdict::Subsumed);
        let (flat, ids) = (flatten(&main), (!question.is_flat).then(|| build_clause(&self.mirror.terms, &main)));
        let clause = ids.as_ref().map_or(Clause::Flat(&flat), Clause::from);
        let count = self.mirror.terms.count().unwrap();
        let Mirror { terms, checker, set, .. } = &mut self.mirror;
        let answers: Vec<_> = on_each_path(question.options)
            .map(|options| question.pose(options, &hits, |query| set.forward(terms, checker, clause, query)))
            .map(Result::unwrap)
            .collect();
        let answer = answers[0];
        let context = || format!("forward {}\n{question:?}\n{answers:?}\nright: {accepted:?}", show(&main));
        assert!(answers.iter().all(|other| *other == answer), "{}", context());
        assert_eq!(self.mirror.terms.count().unwrap(), count, "a query leaves nothing behind");
        assert!(answer.complete || question.is_limited, "{}", context());
        let is_right = match answer.premise {
            Some(id) => {
                accepted.get(&id).is_some_and(|right| right.contains(&answer.verdict))
                    && (!answer.complete || is_subsumed == (answer.verdict == Verdict::Subsumed))
            }
            None if answer.complete => answer.verdict == Verdict::None && accepted.is_empty(),
            None => answer.verdict == Verdict::Unknown,
        };
        assert!(is_right, "{}", context());
        self.outcomes.count(answer.verdict);
        if let (Verdict::Resolved(position), Rule::Both) = (answer.verdict, question.rule) {
            main.remove(position);
        }
        self.asked.truncate(7);
        self.asked.insert(0, (main, question.rule));
    }

    fn backward(&mut self, random: &mut Random) {
        let side = match self.mirror.any_stored(random) {
            Some((_, mut part)) if random.percent(70) && !part.is_empty() => {
                random.shuffle(&mut part);
                part.truncate(part.len() - random.below(part.len().min(3)));
                part[0].positive ^= random.percent(40);
                part
            }
            _ => self.shape.clause(random),
        };
        let Some(truths) = self.scan(|main| Truth::of(&side, main)) else { return };
        let mut question = self.question(random, &side, truths.first().map(|truth| truth.0));
        question.hit_limit = random.percent(25).then(|| random.below(4));
        let hits = hits(&truths, &question);
        let accepted: Hits = hits.clone().into_iter().filter(|(id, _)| !question.vetoes(*id)).collect();
        let (flat, ids) = (flatten(&side), (!question.is_flat).then(|| build_clause(&self.mirror.terms, &side)));
        let clause = ids.as_ref().map_or(Clause::Flat(&flat), Clause::from);
        let mut answers = Vec::new();
        for options in on_each_path(question.options) {
            let Self { mirror: Mirror { set, terms, checker, .. }, answer, .. } = self;
            question.pose(options, &hits, |query| set.backward(terms, checker, clause, query, answer)).unwrap();
            answers.push(answer.clone());
        }
        let answer = &answers[0];
        let context = || format!("backward {}\n{question:?}\n{answers:?}\nright: {accepted:?}", show(&side));
        assert!(answers.iter().all(|other| other == answer), "{}", context());
        assert!(answer.hits.is_sorted_by(|one, next| one.id < next.id), "{}", context());
        for hit in &answer.hits {
            assert!(accepted.get(&hit.id).is_some_and(|right| right.contains(&hit.verdict)), "{}", context());
            self.outcomes.count(hit.verdict);
        }
        let wanted = accepted.len().min(question.hit_limit.unwrap_or(usize::MAX));
        assert!(answer.hits.len() <= wanted, "{}", context());
        assert!(if answer.complete { answer.hits.len() == wanted } else { question.is_limited }, "{}", context());
        if answer.hits.is_empty() {
            self.outcomes.count(if answer.complete { Verdict::None } else { Verdict::Unknown });
        }
    }
}

fn hits(truths: &[(u64, Truth)], question: &Question) -> Hits {
    let verdicts = truths.iter().map(|(id, truth)| (*id, truth.verdicts(question.rule)));
    verdicts.filter(|(id, right)| right[0] != Verdict::None && question.excluded != Some(*id)).collect()
}

impl Outcomes {
    pub fn count(&mut self, verdict: Verdict) {
        *match verdict {
            Verdict::None => &mut self.none,
            Verdict::Subsumed => &mut self.subsumed,
            Verdict::Resolved(_) => &mut self.resolved,
            Verdict::Unknown => &mut self.incomplete,
        } += 1;
    }
}
