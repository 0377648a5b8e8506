"""Short ways to build a term of each sort, for code that knows its arguments to be right."""

from verify.language.terms import Sort, Term


def scalar(head: str, *args: Term) -> Term:
    return Term(head, Sort.SCALAR, args)


def vector(head: str, *args: Term) -> Term:
    return Term(head, Sort.VECTOR, args)


def operator(head: str, *args: Term) -> Term:
    return Term(head, Sort.OPERATOR, args)


def condition(head: str, *args: Term) -> Term:
    return Term(head, Sort.CONDITION, args)
