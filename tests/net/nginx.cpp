#include "nginx.hpp"

#include "authority.hpp"

#include <fstream>
#include <sstream>
#include <stdexcept>

namespace muster::test {

nginx::nginx(const std::string& http_lines, const std::string& server_lines) {
    // A master that runs as root hands the files to workers that do not.
    std::filesystem::permissions(folder(), std::filesystem::perms(0755));
    const auto presented = authority::trusted().issue();
    std::ofstream(folder() / "server.pem") << presented.certificate << presented.key;
    std::ofstream(folder() / "nginx.conf")
        << "daemon off; pid nginx.pid; error_log stderr; worker_rlimit_nofile 8192;\n"
           "events { worker_connections 4096; }\n"
           "http { access_log off; client_body_temp_path body; proxy_temp_path proxy;\n"
           "fastcgi_temp_path fastcgi; uwsgi_temp_path uwsgi; scgi_temp_path scgi;\n"
           "ssl_certificate server.pem; ssl_certificate_key server.pem; ssl_protocols TLSv1.3;\n"
        << http_lines << "\nserver { listen 127.0.0.1:" << port_ << " ssl http2 backlog=4096;\n"
        << server_lines << "\n} }\n";
    process_.emplace(std::vector<std::string>{find_program("nginx").value(), "-e", "stderr", "-p",
                                              folder(), "-c", "nginx.conf"},
                     folder() / "output");
    if (!await_listener(port_)) {
        std::ostringstream said;
        said << std::ifstream(folder() / "output").rdbuf();
        throw std::runtime_error("nginx did not start: " + said.str());
    }
}

void nginx::stop() {
    process_->signal(SIGQUIT);
    process_->wait();
}

} // namespace muster::test
