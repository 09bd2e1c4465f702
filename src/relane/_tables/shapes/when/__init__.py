"""When each booking is: the columns of its times, and the days of a timetable."""
