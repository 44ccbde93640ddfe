// A mock. Its comments and strings hold { and SaturationAlgorithm::createFromOptions() { to mislead.
#include "first.hpp"
#include "last.hpp"

Loop *SaturationAlgorithm::createFromOptions(Mock &prb, Mock &opt) {
  Loop *res = make(prb, "} if (opt.forwardSubsumption()) {", '}');
  if (equality and opt.forwardSubsumptionDemodulation()) {
    res->addForwardSimplifierToFront<OwnRewriter>();
  }
  /* if (opt.forwardSubsumption()) { */
  if (opt.forwardSubsumption() == true) {
    // One statement, with two branches.
    if (tree) {
      res->addForwardSimplifierToFront<OwnTree>();
    } else {
      res->addForwardSimplifierToFront<OwnSolver>();
    }
  } else if (opt.forwardSubsumptionResolution() == true) {
    complain();
  }
  if (opt.backwardSubsumptionDemodulation() and equality) {
    res->addBackwardSimplifierToFront<OwnBackwardRewriter>();
  }
  const bool deletes = opt.backwardSubsumption() > 0, cuts = opt.backwardSubsumptionResolution() > 0;
  if (cuts or deletes) {
    res->addBackwardSimplifierToFront<OwnBackward>();
  }
  return SaturationAlgorithm::createISE(prb, opt, *res);
}

Loop *SaturationAlgorithm::createISE(Mock &prb, Mock &opt, Loop &salg) {
  Loop *res = make(prb);
  switch (int(opt.condensation())) {
  case 1: res->addFront(new OwnCondenser);
  }
  return res;
}
