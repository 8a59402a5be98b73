"""The parts of a lesson, a learner's progress, and the instructor's view of a class."""
