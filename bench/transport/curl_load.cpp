#include "load.hpp"

#include <boost/json/monotonic_resource.hpp>
#include <boost/json/parse.hpp>
#include <curl/curl.h>

#include <memory>

namespace muster::bench {
namespace {

/// An easy handle that is set up once and used for call after call, which is libcurl at its best.
struct transfer {
    std::unique_ptr<CURL, void (*)(CURL*)> handle{curl_easy_init(), curl_easy_cleanup};
    std::string body;
    tally::clock::time_point started;
};

std::size_t keep_body(char* bytes, std::size_t /*one*/, std::size_t count, void* body) {
    static_cast<std::string*>(body)->append(bytes, count);
    return count;
}

void set_up(transfer& lane, const load& work, curl_slist* headers) {
    auto* const handle = lane.handle.get();
    curl_easy_setopt(handle, CURLOPT_URL, (work.server + ticket_path).c_str());
    curl_easy_setopt(handle, CURLOPT_CAINFO, work.ca_file.c_str());
    curl_easy_setopt(handle, CURLOPT_PROXY, "");
    curl_easy_setopt(handle, CURLOPT_POSTFIELDS, ticket_query);
    curl_easy_setopt(handle, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(handle, CURLOPT_ACCEPT_ENCODING, "gzip, deflate");
    curl_easy_setopt(handle, CURLOPT_TIMEOUT, 120L);
    curl_easy_setopt(handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(handle, CURLOPT_FAILONERROR, 1L);
    curl_easy_setopt(handle, CURLOPT_PIPEWAIT, 1L);
    curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, keep_body);
    curl_easy_setopt(handle, CURLOPT_WRITEDATA, &lane.body);
    curl_easy_setopt(handle, CURLOPT_PRIVATE, &lane);
}

void check_reply(const transfer& lane, CURLcode outcome) {
    if (outcome != CURLE_OK) {
        tally::failed(curl_easy_strerror(outcome));
    }
    boost::json::monotonic_resource memory;
    if (boost::json::parse(lane.body, &memory).at("code") != 200) {
        tally::failed("the reply was misread");
    }
}

} // namespace

boost::json::object run_curl(const load& work) {
    tally calls(work.count);
    const auto token = std::string("X-EntityToken: ") + entity_token;
    const std::unique_ptr<curl_slist, void (*)(curl_slist*)> headers(
        curl_slist_append(curl_slist_append(nullptr, "Content-Type: application/json"),
                          token.c_str()),
        curl_slist_free_all);
    const std::unique_ptr<CURLM, CURLMcode (*)(CURLM*)> multi(curl_multi_init(),
                                                              curl_multi_cleanup);
    curl_multi_setopt(multi.get(), CURLMOPT_MAX_CONCURRENT_STREAMS, static_cast<long>(work.width));

    std::size_t in_flight = 0;
    const auto start = [&](transfer& lane) {
        if (calls.take_call()) {
            ++in_flight;
            lane.body.clear();
            lane.started = tally::clock::now();
            curl_multi_add_handle(multi.get(), lane.handle.get());
        }
    };
    std::vector<transfer> lanes(work.width);
    for (auto& lane : lanes) {
        set_up(lane, work, headers.get());
        start(lane);
    }
    for (int unused = 0; in_flight > 0;) {
        curl_multi_poll(multi.get(), nullptr, 0, 1000, nullptr);
        curl_multi_perform(multi.get(), &unused);
        while (const auto* const message = curl_multi_info_read(multi.get(), &unused)) {
            transfer* lane = nullptr;
            curl_easy_getinfo(message->easy_handle, CURLINFO_PRIVATE, &lane);
            check_reply(*lane, message->data.result);
            calls.succeeded(lane->started);
            curl_multi_remove_handle(multi.get(), lane->handle.get());
            --in_flight;
            start(*lane);
        }
    }
    return calls.figures();
}

} // namespace muster::bench
