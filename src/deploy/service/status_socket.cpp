#include "deploy/service/status_socket.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

#include "core/support/words.hpp"
#include "deploy/service/ask_status.hpp"
#include "iabc/error.hpp"

namespace iabc::service {
namespace {

constexpr std::size_t most_clients = 8;
constexpr std::size_t longest_status = 1U << 26U;
constexpr std::chrono::seconds patience_with_node{5};

/// Not TMPDIR or XDG_RUNTIME_DIR, which differ between a service and a shell.
std::string folder_of_user(uid_t user) { return fmt::format("/tmp/iabc-{}", user); }

/// systemd sets the variable to /run/iabc.
std::string own_folder() {
  const char* const chosen = std::getenv("RUNTIME_DIRECTORY");
  const std::string_view folders = chosen != nullptr ? chosen : "";
  return folders.empty() ? folder_of_user(::geteuid()) : std::string(folders.substr(0, folders.find(':')));
}

std::string socket_in(const std::string& folder, const runtime::Configuration& configuration) {
  return fmt::format("{}/{:016x}-{}", folder, configuration.deployment, configuration.id);
}

/// Otherwise someone else could put a socket of theirs in its place.
bool is_guarded(const std::string& folder, std::optional<uid_t> owner) {
  struct stat facts {};
  return ::lstat(folder.c_str(), &facts) == 0 && S_ISDIR(facts.st_mode) &&
         facts.st_uid == owner.value_or(facts.st_uid) && (facts.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

asio::error_code connect_to(asio::local::stream_protocol::socket& socket, const std::string& path) try {
  socket.open();
  socket.non_blocking(true);
  const asio::local::stream_protocol::endpoint endpoint(path);
  // Asio's own connect would wait for a node that has been stopped.
  if (::connect(socket.native_handle(), endpoint.data(), endpoint.size()) == 0) return {};
  return {errno, asio::error::get_system_category()};
} catch (const asio::system_error& error) {
  return error.code();
}

}  // namespace

StatusSocket::StatusSocket(asio::io_context& io, const runtime::Configuration& configuration,
                           std::function<std::string()> status)
    : path_(socket_in(own_folder(), configuration)), status_(std::move(status)), acceptor_(io), pause_(io) {
  const std::string folder = own_folder();
  ::mkdir(folder.c_str(), S_IRWXU);
  if (!is_guarded(folder, ::geteuid()))
    throw InputError(folder, 0, "this is not a folder that only this user can write to");
  Local::socket probe(io);
  const asio::error_code absence = connect_to(probe, path_);
  if (!absence) throw InputError(path_, 0, "another node with this configuration answers here");
  if (absence == asio::error::connection_refused) ::unlink(path_.c_str());  // Left by a node that was killed.
  try {
    acceptor_.open();
    acceptor_.bind(Local::endpoint(path_));
    // Nobody can connect before `listen`.
    if (::chmod(path_.c_str(), S_IRUSR | S_IWUSR) != 0)
      throw asio::system_error(errno, asio::error::get_system_category());
    acceptor_.listen();
  } catch (const asio::system_error& error) {
    throw InputError(path_, 0, error.code().message());
  }
  accept();
}

StatusSocket::~StatusSocket() { ::unlink(path_.c_str()); }

void StatusSocket::accept() {
  acceptor_.async_accept([this](const asio::error_code& error, Local::socket socket) {
    if (error == asio::error::operation_aborted) return;
    if (!error) {
      const auto client = std::make_shared<Client>(Client{std::move(socket), status_()});
      asio::async_write(client->socket, asio::buffer(client->answer),
                        [client](const asio::error_code&, std::size_t) {});
      clients_.push_back(client);
    }
    if (clients_.size() > most_clients) {
      if (const auto slowest = clients_.front().lock()) slowest->socket.close();
      clients_.pop_front();
    }
    // So that asking, or running out of descriptors, cannot take the node's time.
    pause_.expires_after(std::chrono::milliseconds(5));
    pause_.async_wait([this](const asio::error_code& cancelled) {
      if (!cancelled) accept();
    });
  });
}

std::string ask_status(const runtime::Configuration& configuration, const std::string& configuration_path) {
  struct stat file {};
  const uid_t owner = ::stat(configuration_path.c_str(), &file) == 0 ? file.st_uid : ::geteuid();
  const std::array<std::pair<std::string, std::optional<uid_t>>, 4> places{
      {{own_folder(), ::geteuid()},
       {folder_of_user(::geteuid()), ::geteuid()},
       {folder_of_user(owner), owner},
       {"/run/iabc", std::nullopt}}};
  bool denied = false;
  for (const auto& [folder, user] : places) {
    if (!is_guarded(folder, user)) continue;
    asio::io_context io(1);
    asio::local::stream_protocol::socket socket(io);
    const asio::error_code error = connect_to(socket, socket_in(folder, configuration));
    denied |= error == asio::error::access_denied;
    if (error && error != asio::error::would_block) continue;
    std::string answer;
    asio::async_read(socket, asio::dynamic_buffer(answer, longest_status),
                     [](const asio::error_code&, std::size_t) {});
    io.run_for(patience_with_node);
    if (answer.ends_with('\n')) return answer;
    throw InputError(configuration_path, 0,
                     fmt::format("node {} has started, but does not answer", quote(configuration.name)));
  }
  throw InputError(configuration_path, 0,
                   denied ? "only the node's own user, or root, may ask for its status"
                          : fmt::format("node {} is not running on this device, or runs as another user",
                                        quote(configuration.name)));
}

}  // namespace iabc::service
