// The server itself only keeps the texts. Each check and each request is worked out by a child
// process, so no file can crash the server, stall it or make it grow, and to cancel is to kill.
#include "lsp/server.h"

#include "lsp/features.h"
#include "support/failure.h"
#include "system/child.h"
#include "system/fatal.h"
#include "system/system.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <list>
#include <map>
#include <memory>

namespace pcfc::lsp {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds time_limit{10};
constexpr std::size_t most_children_of_a_file = 3;

/// A request, or with no feature, a check. It keeps the version of the text that it was made for.
struct Job {
  std::shared_ptr<const Document> document;
  Feature feature = nullptr;
  json::Value id = nullptr;
  json::Value params = nullptr;
  std::unique_ptr<system::Child> child = nullptr;
  Clock::time_point deadline = {};
};

class Server {
public:
  Server(const frontend::Options& options, std::span<const support::SourceFile> preludes)
      : options_(options), preludes_(preludes) {}

  int run() {
    while (!input_.has_ended()) {
      wait(&input_);
      while (const std::optional<std::string> message = take_message(input_.text))
        if (!receive(*message))
          return status();
    }
    finish_jobs();
    return status();
  }

private:
  enum class Phase : std::uint8_t { starting, serving, shut_down };

  [[nodiscard]] int status() const { return phase_ == Phase::shut_down ? 0 : 1; }

  /// False for `exit`.
  bool receive(const std::string& text) {
    llvm::Expected<json::Value> message = json::parse(text);
    if (!message) {
      send(response(nullptr, Refusal{ErrorCode::parse_error, toString(message.takeError())}));
      return true;
    }
    const json::Value& id = member(*message, "id");
    const std::optional<llvm::StringRef> method = member(*message, "method").getAsString();
    if (method == "exit")
      return false;
    try {
      if (!method)
        throw Refusal{ErrorCode::invalid_request, "the message has no method"};
      if (!id.getAsNull())
        request(id, *method, member(*message, "params"));
      else if (phase_ == Phase::serving)
        notice(*method, member(*message, "params"));
    } catch (const Refusal& refusal) {
      // A notification has no answer, so its fault goes to the editor's log.
      send(method && id.getAsNull()
               ? notification("window/logMessage",
                              json::Object{{"type", 1}, {"message", refusal.message}})
               : response(id, refusal));
    }
    return true;
  }

  void request(const json::Value& id, llvm::StringRef method, const json::Value& params) {
    if (phase_ == Phase::starting && method == "initialize") {
      phase_ = Phase::serving;
      client_capabilities_ = member(params, "capabilities");
      send(response(id, json::Object{{"capabilities", server_capabilities()},
                                     {"serverInfo",
                                      json::Object{{"name", "pcfc"}, {"version", PCFC_VERSION}}}}));
    } else if (phase_ == Phase::starting) {
      throw Refusal{ErrorCode::not_initialized, "`initialize` must come first"};
    } else if (phase_ == Phase::shut_down || method == "initialize") {
      throw Refusal{ErrorCode::invalid_request, "it is too late for " + method.str()};
    } else if (method == "shutdown") {
      finish_jobs();
      phase_ = Phase::shut_down;
      send(response(id, nullptr));
    } else if (const Feature feature = find_feature(method)) {
      jobs_.push_back({document_of(params), feature, id, params});
    } else {
      throw Refusal{ErrorCode::method_not_found, "there is no method " + method.str()};
    }
  }

  void notice(llvm::StringRef method, const json::Value& params) {
    if (method == "textDocument/didOpen") {
      update(Document(member(params, "textDocument"), options_, preludes_));
    } else if (method == "textDocument/didChange") {
      Document changed = *document_of(params);
      changed.change(params);
      update(std::move(changed));
    } else if (method == "textDocument/didClose") {
      const std::shared_ptr<const Document> closed = document_of(params);
      forget(closed->uri());
      send(publication(*closed, {}, client_capabilities_));
    } else if (method == "$/cancelRequest") {
      const json::Value& id = member(params, "id");
      if (jobs_.remove_if([&](const Job& job) { return job.feature && job.id == id; }) > 0)
        send(response(id, Refusal{ErrorCode::cancelled, "the request was cancelled"}));
    }
  }

  [[nodiscard]] std::shared_ptr<const Document> document_of(const json::Value& params) const {
    const auto uri = required<std::string>(params, "textDocument.uri");
    if (!documents_.contains(uri))
      throw Refusal{ErrorCode::invalid_params, uri + " is not open"};
    return documents_.at(uri);
  }

  void update(Document document) {
    const auto latest = std::make_shared<const Document>(std::move(document));
    forget(latest->uri());
    documents_[latest->uri()] = latest;
    jobs_.push_back({latest});
  }

  void forget(const std::string& uri) {
    jobs_.remove_if([&](const Job& job) { return !job.feature && job.document->uri() == uri; });
    documents_.erase(uri);
  }

  void finish_jobs() {
    while (!jobs_.empty())
      wait(nullptr);
  }

  /// Lets the jobs go on until one of them, or `input` if there is one, has something to say.
  void wait(system::Pipe* input) {
    std::vector<system::Pipe*> pipes;
    std::map<std::string_view, std::size_t> children;
    for (Job& job : jobs_) {
      if (++children[job.document->uri()] <= most_children_of_a_file && !job.child)
        start(job);
      if (job.child)
        pipes.push_back(&job.child->output);
    }
    if (input != nullptr)
      pipes.push_back(input);
    system::Pipe::read_some(pipes,
                            jobs_.empty() ? system::Pipe::for_ever : system::Pipe::usual_patience);

    // A text that has used up the time once would do so for each request.
    std::vector<const Document*> hopeless;
    for (const Job& job : jobs_)
      if (job.child && !job.child->output.has_ended() && Clock::now() > job.deadline)
        hopeless.push_back(job.document.get());
    jobs_.remove_if([&](Job& job) {
      if (job.child && job.child->output.has_ended())
        conclude(job);
      else if (llvm::is_contained(hopeless, job.document.get()))
        send(apology(job, fmt::format("it takes more than {} seconds", time_limit.count())));
      else
        return false;
      return true;
    });
  }

  void start(Job& job) const {
    job.deadline = Clock::now() + time_limit;
    job.child = std::make_unique<system::Child>([&] { return work(job); }, STDOUT_FILENO);
  }

  /// In the child. It writes the message for the client.
  [[nodiscard]] int work(const Job& job) const {
    const system::MemoryLimit limit;
    system::write_output("-", answer(job));
    return 0;
  }

  [[nodiscard]] std::string answer(const Job& job) const {
    const Document& document = *job.document;
    try {
      if (job.feature == nullptr)
        return publication(document, diagnose(document), client_capabilities_);
      return response(job.id, job.feature({document, job.params, client_capabilities_}));
    } catch (const Refusal& refusal) {
      return response(job.id, refusal);
    } catch (const std::exception& error) {
      return apology(job, error.what());
    }
  }

  void conclude(Job& job) const {
    const int status = job.child->wait();
    const bool is_exhausted =
        WIFEXITED(status) &&
        WEXITSTATUS(status) == static_cast<int>(support::ExitStatus::exhausted);
    send(status == 0 ? job.child->output.text
                     : apology(job, is_exhausted ? "it takes too much stack or memory"
                                                 : "the work on it ended abnormally"));
  }

  [[nodiscard]] std::string apology(const Job& job, const std::string& reason) const {
    const std::string message = "pcfc gave up on this file: " + reason;
    const support::Span top{job.document->start(), job.document->start()};
    return job.feature == nullptr
               ? publication(*job.document, support::Diagnostic{.span = top, .message = message},
                             client_capabilities_)
               : response(job.id, Refusal{ErrorCode::request_failed, message});
  }

  const frontend::Options& options_;
  std::span<const support::SourceFile> preludes_;
  system::Pipe input_{STDIN_FILENO};
  Phase phase_ = Phase::starting;
  json::Value client_capabilities_ = nullptr;
  std::map<std::string, std::shared_ptr<const Document>> documents_;
  /// Oldest first.
  std::list<Job> jobs_;
};

} // namespace

int serve(const frontend::Options& options, std::span<const support::SourceFile> preludes) {
  return Server(options, preludes).run();
}

} // namespace pcfc::lsp
