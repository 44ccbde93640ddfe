#include "first.hpp"

void handleSignal(int number) {
  switch (number) {
  case SIGBUS:
    Mock::terminateImmediately(2);
  case SIGINT: case SIGHUP:
    announce();
    Mock::terminateImmediately(3);
  default:
    Mock::terminateImmediately(4);
  }
}
