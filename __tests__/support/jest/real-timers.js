// Jest has taken the patient timers by now. Tests get the real ones.
Object.assign(globalThis, require('./patient-timers').real);
