function mpc = ohms
%OHMS  Three buses in kW and ohms, with a spare line first.
mpc.version = '2';
mpc.baseMVA = 30/3;
mpc.bus = [
	10	3	0	0	0	0	1	1	0	20	1	1	1;
	20	1	2000	-500	0	0	1	1	0	20	1	1.05	0.95
	30	2	0	0	0	1/2	1	1	0	2 * 10	1	1.05	0.95; % a capacitor
];
mpc.gen = [
	10, 0, 0, 9, -9, 1.02, 10, 1, 9, 0;
	30, 1, 0, Inf, -Inf, 1.01, 10, 1, 9, 0;
];
mpc.branch = [
	10	30	4	4	0	0	0	0	0	0	0	-360	360;
	10	20	2	4	0	5	0	0	0	0	1	-360	360;
	20	30	1	8	0	0	0	0	0.98	3	1	-360	360;
];
mpc.bus_name = { 'Head'; 'Mill''s % yard'; 'End' };

[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
    VA, BASE_KV] = idx_bus;
ohms = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
mpc.branch(:, 3:4) = mpc.branch(:, [3 4]) / ohms;
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) * 1e-3;
