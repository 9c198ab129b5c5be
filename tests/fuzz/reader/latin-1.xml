<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE a PUBLIC "-//A//EN" "a.dtd">
<a b="é">café</a>
