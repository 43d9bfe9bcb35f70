// Run one function on several threads that keep in step. The threads end with the call.
#pragma once

#include <thread>

#include "common/common.h"

namespace lpwarm {

// A step lasts microseconds, so waiting threads yield rather than sleep.
class Barrier {
 public:
  explicit Barrier(int members) : members_(members) {}

  void wait() {
    const unsigned round = round_.load(std::memory_order_acquire);
    if (arrived_.fetch_add(1, std::memory_order_acq_rel) + 1 == members_) {
      arrived_.store(0, std::memory_order_relaxed);
      round_.store(round + 1, std::memory_order_release);
    }
    while (round_.load(std::memory_order_acquire) == round) std::this_thread::yield();
  }

 private:
  const int members_;
  std::atomic<int> arrived_{0};
  std::atomic<unsigned> round_{0};
};

// Calls work(member, barrier) for each member, one of them on this thread. `work` must not throw.
template <class Work>
void in_team(int members, Work work) {
  enum { hiring, go, cancelled };
  std::atomic<int> state{hiring};
  Barrier barrier(members);
  std::vector<std::thread> team;
  const auto helper = [&](int member) {
    while (state == hiring) std::this_thread::yield();
    if (state == go) work(member, barrier);
  };
  try {
    for (int member = 1; member < members; ++member) team.emplace_back(helper, member);
  } catch (...) {  // The system refused a thread.
    state = cancelled;
    for (std::thread& thread : team) thread.join();
    throw;
  }
  state = go;
  work(0, barrier);
  for (std::thread& thread : team) thread.join();
}

}  // namespace lpwarm
