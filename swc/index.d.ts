// SWC loads this entry by its name. It has nothing to import.
export {};
