"""Proposition 5.1: the inverse of the worst-case matrix, from the Sherman–Morrison formula."""

from settings import APPENDIX_D, WORST_CASE

from verify import Finding, Topic

rank_one_update = Topic(
    "The Sherman–Morrison formula",
    given=["n integer", "n >= 1", "W matrix(n, n)", "W invertible", "u matrix(n, 1)", "v matrix(n, 1)"],
    order=APPENDIX_D + 0.1,
)
sherman_morrison = rank_one_update.claim(
    "sherman-morrison",
    "(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 + v^T*W^-1*u)",
    given="1 + v^T*W^-1*u != 0",
    where="Eq. (64), sign corrected",
)
rank_one_update.claim(
    "sherman-morrison-printed",
    "(W + u*v^T)^-1 == W^-1 - W^-1*u*v^T*W^-1/(1 - v^T*W^-1*u)",
    given=["W + u*v^T invertible", "1 - v^T*W^-1*u != 0"],
    where="Eq. (64)",
    title="The sign in the Sherman–Morrison formula",
    finding=Finding(
        "misprint",
        "The denominator is 1 + vᵀW⁻¹u. Eq. (65) is worked with the right sign.",
        repair="sherman-morrison",
    ),
)
rank_one_update.remark("'I = eeᵀ' means J = eeᵀ.", where="App. D.1")

worst_case = Topic("The inverse of the worst-case matrix", given=WORST_CASE, order=5.3)
q_inverse = worst_case.claim(
    "q-inverse",
    "Q^-1 == a*I - b*J",
    where="Prop. 5.1, Eq. (29), (65)",
    using=[
        "W := (1 - c)*I(n)",
        sherman_morrison.at(u="c*e", v="e"),
        "W^-1 - W^-1*(c*e)*e^T*W^-1/(1 + e^T*W^-1*(c*e)) == a*I - b*J",
    ],
)

if __name__ == "__main__":
    worst_case.main()
