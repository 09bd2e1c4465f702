"""The desk without a browser: the page's calls, by names and times in place of numbers."""

from relane._service.desk.desk import Desk
from relane._service.desk.edits import Acceptance, Answer, Ask, Edit

KEEP = object()


class Clerk:
    def __init__(self, path, lanes=None, rules=None, **settings):
        self.desk = Desk(str(path), lanes, settings, rules or {})
        self.view = self.desk.view()

    @property
    def bookings(self):
        return {b.id: b for b in self.desk._work.state.revision.bookings if b}

    def preview(self, kind, id=None, lane=None, start=KEEP, end=KEEP, pool=None, **more):
        scene, picture = self.view["scene"], self.desk._work.picture
        if id is not None:
            more["booking"] = [booking[0] for booking in scene["bookings"]].index(str(id))
            pool = pool or (None if lane else self.bookings[id].pool)
        for number, each in enumerate(scene["pools"]):
            names = [one["name"] for one in each["lanes"][: each["capacity"]]]
            if pool in (None, each["name"]) and (lane is None or str(lane) in names):
                more |= {"pool": number, "lane": None if lane is None else names.index(str(lane))}
                break
        for edge, time in (("start", start), ("end", end)):
            if time is not KEEP and time is not None:
                more[edge] = picture.place(time)
        return self.desk.preview(Edit(kind=kind, endless=end is None, **self._version, **more))

    def accept(self, plan):
        assert plan.get("proposal") is not None, plan
        self.view = self.desk.accept(Acceptance(proposal=plan["proposal"], **self._version))
        return plan

    def do(self, *edit, **more):
        return self.accept(self.preview(*edit, **more))

    def call(self, name):
        self.view = getattr(self.desk, name)(Ask(**self._version))
        return self.view

    def answer(self, label, text=""):
        choice = [each["label"] for each in self.view["question"]["choices"]].index(label)
        self.view = self.desk.answer(Answer(choice=choice, text=text, **self._version))

    @property
    def _version(self):
        return {"version": self.view["version"]}


def told(steps):
    """Each step in words, with those that happen together joined by +."""
    words = ([f"{a['verb']} {a['subject']} {a['rest']}".strip() for a in step] for step in steps)
    return [" + ".join(step) for step in words]
