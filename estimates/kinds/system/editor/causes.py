"""Changes the common causes of a diagram that is being edited."""

from collections.abc import Collection, Mapping, Sequence

from estimates.kinds.system.editor.state import CauseDraft, DiagramDraft, free_name
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import names_in, standbys_in
from reliability.wording.language import gettext as _


def assumed_in(diagram: DiagramDraft, result: SystemResult | None) -> list[CauseDraft]:
    """Returns the common causes that spares with the same program have by default."""
    keys = {block.name: key for key, block in diagram.blocks.items()}
    return [
        CauseDraft(name=_("Same program"), blocks=[keys[name] for name in cause.blocks], share=cause.share)
        for cause in (result.common_causes if result else ())
        if cause.assumed
    ]


def assumed_for_selection(diagram: DiagramDraft, result: SystemResult | None) -> CauseDraft | None:
    selected = set(names_in(diagram.node))
    return next((cause for cause in assumed_in(diagram, result) if selected.issubset(cause.blocks)), None)


def join(diagram: DiagramDraft, others: Sequence[str], assumed: Sequence[CauseDraft]) -> None:
    """Gives the selection and the `others` one common cause: the one that either has, or else a new one."""
    keys = _with_standbys(diagram, [*names_in(diagram.node), *others])
    # A stated cause takes the place of the default, which would then be lost unseen.
    if taken := [key for cause in assumed for key in cause.blocks if key in keys]:
        raise _in_two(diagram, taken[0])
    if cause := diagram.cause or next((one for one in diagram.causes if set(others) <= set(one.blocks)), None):
        cause.blocks = list(dict.fromkeys([*cause.blocks, *keys]))
    elif len(keys) < 2:
        raise Refusal(Problem("cause_of_one"))
    else:
        diagram.causes.append(CauseDraft(blocks=keys))


def can_leave(diagram: DiagramDraft, cause: CauseDraft) -> bool:
    """Tells whether a common cause would outlast the selection's leaving it."""
    return len(set(cause.blocks).difference(_with_standbys(diagram, names_in(diagram.node)))) > 1


def leave(diagram: DiagramDraft) -> None:
    """Takes the selection out of its common cause, with the rest of any standby group that it is in."""
    diagram.take_out_of_causes(_with_standbys(diagram, names_in(diagram.node)))


def follow_copies(diagram: DiagramDraft, copies: Mapping[str, str]) -> None:
    """Gives copies their originals' common causes. One wholly within a copied branch, as a rack is, is copied."""
    for cause in list(diagram.causes):
        added = [copies[key] for key in cause.blocks if key in copies]
        if len(added) == len(cause.blocks) and not any(diagram.blocks[key].is_software for key in added):
            name = cause.name and free_name(cause.name, {one.name for one in diagram.causes})
            diagram.causes.append(CauseDraft(name=name, blocks=added, share=cause.share))
        else:
            cause.blocks += added
    covered = {key for cause in diagram.causes for key in cause.blocks}
    # The engine knows copies of a program by their answers, which software with a typed rate lacks.
    typed = [key for key in copies if diagram.blocks[key].is_software and not diagram.blocks[key].is_program]
    if blocks := [one for key in typed if key not in covered for one in (key, copies[key])]:
        diagram.causes.append(CauseDraft(name=_("Same program"), blocks=blocks, share=1))


def cover_standbys(diagram: DiagramDraft) -> None:
    """Extends each common cause over the standby groups that it strikes, and refuses a block that would have two."""
    seen: set[str] = set()
    beside = _beside(diagram)
    for cause in diagram.causes:
        if cause.share != 0:
            cause.blocks = _extended(cause.blocks, beside)
        if twice := [key for key in cause.blocks if key in seen]:
            raise _in_two(diagram, twice[0])
        seen.update(cause.blocks)


def _with_standbys(diagram: DiagramDraft, keys: Collection[str]) -> list[str]:
    return _extended(keys, _beside(diagram))


def _beside(diagram: DiagramDraft) -> dict[str, tuple[str, ...]]:
    return {key: standby.members for standby in standbys_in(diagram.root) for key in standby.members}


def _extended(keys: Collection[str], beside: Mapping[str, Sequence[str]]) -> list[str]:
    return list(dict.fromkeys([*keys, *(other for key in keys for other in beside.get(key, ()))]))


def _in_two(diagram: DiagramDraft, key: str) -> Refusal:
    return Refusal(Problem("two_causes", {"given": excerpt(diagram.blocks[key].name)}))
