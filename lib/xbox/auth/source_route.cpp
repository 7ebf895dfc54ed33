#include <muster/xbox/sign_in.hpp>

#include "xbox/auth/route.hpp"

#include <exception>

namespace muster::xbox {
namespace {

class source_route final : public token_route {
public:
    source_route(token_holder as, token_source source, std::optional<error> unusable)
        : token_route(std::move(as)), source_(std::move(source)), unusable_(std::move(unusable)) {}

    task<call::token_ptr> issue(std::shared_ptr<call::core> client, std::string relying_party,
                                std::string sandbox) override {
        if (unusable_) {
            co_return *unusable_;
        }
        result<xsts_token> token;
        try {
            auto asking = source_(std::move(relying_party), std::move(sandbox));
            token = co_await std::move(asking);
        } catch (const std::exception& thrown) {
            token =
                error(errc::signed_out, std::string("the token source threw: ") + thrown.what());
        }
        if (!token) {
            co_return token.error();
        }
        if (token->token.empty()) {
            co_return error(errc::signed_out, "the token source gave an empty token");
        }
        const auto xbox_now = client->wall_now() + holder().skew->current();
        if (token->not_after <= xbox_now) {
            co_return error(errc::signed_out, "the token source gave a token that has expired");
        }
        const auto expires =
            client->now() +
            std::min<timestamp::duration>(token->not_after - xbox_now, std::chrono::years(1));
        co_return std::make_shared<const issued_token>(std::move(*token), expires);
    }

private:
    token_source source_;
    std::optional<error> unusable_;
};

} // namespace

credentials from_token_source(token_source source, token_source_options options) {
    token_holder holder("xbox:" + options.identity, std::nullopt);
    std::optional<error> unusable;
    if (!source) {
        unusable = error(errc::invalid_argument, "the token source is empty");
    } else if (!options.proof_key_pem.empty()) {
        if (auto key = proof_key::from_pem(options.proof_key_pem)) {
            holder.key = std::move(*key);
        } else {
            unusable = key.error();
        }
    }
    return credentials_by(
        std::make_shared<source_route>(std::move(holder), std::move(source), std::move(unusable)),
        options.sandbox);
}

} // namespace muster::xbox
