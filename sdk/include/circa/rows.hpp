#pragma once

#include <circa/ext/rows.h>
#include <circa/basics.hpp>

#include <functional>
#include <span>
#include <vector>

namespace circa {

using Term = circa_term;

/// Linear rows over open sites and over pairs, as circa_rows defines them.
struct Rows {
    std::vector<double> least{};
    std::vector<double> most{};
    std::vector<Term> site_terms{};

    /// Only for rows over pairs. Appends the client's terms at `count` sites from `first` on.
    /// Several threads may call it at once.
    std::function<void(Index client, Index first, Index count, std::vector<Term>& terms)>
        pair_terms{};

    Index size() const { return size_of(least); }
    bool empty() const { return least.empty(); }

    /// Returns the new row's number.
    Index add(double low, double high) {
        least.push_back(low);
        most.push_back(high);
        return size() - 1;
    }

    /// Adds the other's rows after these.
    void append(const Rows& other) {
        const Index offset = size();
        least.insert(least.end(), other.least.begin(), other.least.end());
        most.insert(most.end(), other.most.begin(), other.most.end());
        for (const Term& term : other.site_terms) {
            site_terms.push_back({offset + term.row, term.site, term.factor});
        }
        if (other.pair_terms) {
            pair_terms = [own = std::move(pair_terms), theirs = other.pair_terms, offset](
                             Index client, Index first, Index count, std::vector<Term>& terms) {
                if (own) {
                    own(client, first, count, terms);
                }
                const std::size_t before = terms.size();
                theirs(client, first, count, terms);
                for (Term& term : std::span(terms).subspan(before)) {
                    term.row += offset;
                }
            };
        }
    }

    static Rows from_abi(const circa_rows& raw) {
        Rows rows{{raw.least, raw.least + raw.count},
                  {raw.most, raw.most + raw.count},
                  {raw.site_terms, raw.site_terms + raw.site_term_count}};
        if (raw.pair_terms != nullptr) {
            rows.pair_terms = [call = raw.pair_terms, self = raw.self](Index client, Index first,
                                                                       Index count,
                                                                       std::vector<Term>& terms) {
                if (call(self, client, first, count, &terms, receive_terms) != CIRCA_OK) {
                    throw Fault("the rows failed to list the terms of a client");
                }
            };
        }
        return rows;
    }

    /// The result points to this object.
    circa_rows to_abi() const {
        return {.struct_size = sizeof(circa_rows),
                .self = const_cast<Rows*>(this),
                .least = least.data(),
                .most = most.data(),
                .count = least.size(),
                .site_terms = site_terms.data(),
                .site_term_count = site_terms.size(),
                .pair_terms = pair_terms ? send_terms : nullptr};
    }

private:
    static circa_code receive_terms(void* receiver, const Term* given, std::size_t count) {
        auto& terms = *static_cast<std::vector<Term>*>(receiver);
        return detail::guarded(nullptr, [&] { terms.insert(terms.end(), given, given + count); });
    }

    static circa_code send_terms(void* self, Index client, Index first, Index count, void* receiver,
                                 circa_code (*receive)(void*, const Term*, std::size_t)) {
        std::vector<Term> terms;
        const circa_code code = detail::guarded(nullptr, [&] {
            static_cast<const Rows*>(self)->pair_terms(client, first, count, terms);
        });
        return code == CIRCA_OK ? receive(receiver, terms.data(), terms.size()) : code;
    }
};

}  // namespace circa
