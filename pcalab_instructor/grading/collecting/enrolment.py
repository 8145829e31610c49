"""Match the submissions to the roster. Where there is any doubt, no mark is sent."""

import re

from pcalab_instructor.grading.collecting.roster import Member, Roster, spelling
from pcalab_instructor.grading.collecting.submissions import Submission


def spellings(name: str) -> set[str]:
    """With the surname first or last."""
    words = re.split(r"[\s,_]+", name.strip())
    return {spelling("".join(words[j:] + words[:j])) for j in range(len(words))} - {""}


def spellings_of(member: Member) -> set[str]:
    """Any name or login, alone or with the platform's id, as grades.csv writes it."""
    forms = {form for known in member.known_as for form in spellings(known)}
    return forms | {form + member.platform_id for form in forms}


def is_called(member: Member, name: str) -> bool:
    return spelling(name) in spellings_of(member)


def is_mentioned(member: Member, name: str) -> bool:
    """Whether some run of the words is the member's name, as in "Ann Ash corrected" or "aash_v2"."""
    words = re.findall(r"[^\W\d_]+|\d+", name)
    runs = {"".join(words[i:j]) for i in range(len(words)) for j in range(i + 1, len(words) + 1)}
    own_parts = {spelling(part) for part in member.name.split()} - {spelling(member.name)}  # Many are called Ann.
    return any(is_called(member, run) for run in runs if not run.isdigit() and spelling(run) not in own_parts)


def team_called(name: str, roster: Roster) -> list[Member]:
    """Moodle cleans a group's name for the download: "Pond_crew: A" becomes "Pond crew A"."""
    cells = {cell for member in roster.members for cell in member.known_as[2:] if "@" not in cell}
    teams = {name} & cells or {cell for cell in cells if spelling(cell) and spelling(cell) == spelling(name)}
    return [member for member in roster.members if teams & set(member.known_as[2:])] if len(teams) == 1 else []


def members_for(submission: Submission, roster: Roster) -> tuple[list[Member], list[Member]]:
    """Return whose work this certainly is (one member, or a Moodle team), and otherwise whose it may be."""
    owner, student = submission.owner, submission.student
    name = student.removesuffix(f"_{owner.platform_id}")
    if owner.platform == roster.platform:
        by_id = [member for member in roster.members if member.platform_id == owner.platform_id]
        if roster.platform == "Canvas":
            return by_id, []
        # A team's folder carries the group's id, which some participant may happen to have too.
        own = [member for member in by_id if is_called(member, name) or is_called(member, student)]
        return own or team_called(name, roster), []
    names = [name, student] if owner.platform == "Moodle" else [name, student, owner.platform_id]
    found = [member for member in roster.members if any(is_called(member, each) for each in names)]
    if len(found) == 1:
        return found, []
    if roster.platform == "Moodle" and (team := team_called(name, roster) or team_called(without_id(name), roster)):
        return team, []
    return [], found or [member for member in roster.members if is_mentioned(member, student)]


def without_id(name: str) -> str:
    return re.sub(r"_\d+$", "", name)


def enrol(roster: Roster, submissions: list[Submission]) -> list[Submission]:
    """Return the submissions, with one more for each member who handed in nothing."""
    claims: dict[Member, list[Submission]] = {member: [] for member in roster.members}
    doubts: dict[Member, list[Submission]] = {member: [] for member in roster.members}
    for submission in submissions:
        certain, possible = members_for(submission, roster)
        for member in certain:
            claims[member].append(submission)
        for member in possible:
            doubts[member].append(submission)
        if not certain:
            submission.flags.append("not on the roster")
            submission.notes.append("No one student on the roster matches, so this mark is not in the upload.")
    everyone, taken = list(submissions), {each.student.casefold() for each in submissions}
    for number, (member, claimed) in enumerate(claims.items(), start=1):
        rivals = claimed + doubts[member]
        if not claimed:
            name = f"{member.name}_{member.platform_id}" if member.platform_id else member.name
            name = f"{name} (roster line {number})" if name.casefold() in taken else name
            taken.add(name.casefold())
            everyone.append(Submission(name, [], flags=[] if member.is_excused else ["no submission"]))
            if rivals:  # A zero for handing in nothing must not go up while this may be theirs.
                everyone[-1].notes.append(f"If {rivals[0].student} is theirs, file it under their full name or login.")
            else:
                member.submission = everyone[-1]
        elif len(rivals) == 1:
            member.submission = claimed[0]
            if roster.platform == "Moodle" and any(re.search(r" - .*\blate\b", cell) for cell in member.known_as):
                claimed[0].is_late = True
        else:
            files = " and ".join(each.student for each in rivals)
            for submission in claimed:
                submission.flags.append("duplicate")
                submission.notes.append(
                    f"{files} may each be the work of {member.name}, so none is in the upload. "
                    "Leave only the one that counts, under the student's name."
                )
        if member.is_excused and member.submission:
            member.submission.flags.append("excused")
    return everyone


def former_names(roster: Roster, names: set[str]) -> dict[str, str]:
    """Map each name in marks.csv to its student's name now, as a corrected notebook may be filed under another."""
    found = {}
    for name in names:
        # A plain list has no ids by which to check the one that a download added.
        plain = name if roster.platform else without_id(name)
        members = [member for member in roster.members if is_called(member, name) or is_called(member, plain)]
        if len(members) != 1:
            members = team_called(without_id(name), roster) if roster.platform == "Moodle" else []
        submission = members[0].submission if members else None
        # One member's row must not count for their whole team.
        if submission and members == [member for member in roster.members if member.submission is submission]:
            found[name] = submission.student
    return found
